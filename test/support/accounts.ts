// A Yoga server with users whose tokens expire. A token is `name.number`, and only each user's newest one is good.
import { GraphQLError } from "graphql";
import { createSchema } from "graphql-yoga";
import { yoga } from "./real-servers.js";

function denied(message, extensions) {
  throw new GraphQLError(message, { extensions });
}

/** `refusal` holds the `extensions` of the error for an old token. */
export async function serveAccounts(refusal = { code: "UNAUTHENTICATED", http: { status: 401 } }) {
  const versions = new Map();
  const written = [];
  const operations = [];
  const tokenOf = (user) => `${user}.${versions.get(user) ?? 0}`;
  const schema = createSchema({
    typeDefs: `enum Role { ADMIN }
      type Query { me: String, number(is: Int): Int, users(role: Role): Int, broken: Int, fatal: Int!, never: Int }
      type Mutation { save(id: Int): Int }`,
    resolvers: {
      Query: {
        me: (_, __, { user }) => user,
        number: (_, { is }) => is,
        users: () => 1,
        broken: () => denied("Broken."),
        fatal: () => denied("Fatal."),
        never: () => new Promise(() => {}),
      },
      Mutation: { save: (_, { id }) => written.push(id) && id },
    },
  });
  function context({ request, params }) {
    operations.push(params);
    const token = request.headers.get("authorization") ?? "";
    const [user] = token.split(".");
    return token === tokenOf(user) ? { user } : denied("jwt expired", refusal);
  }
  const expire = (user) => void versions.set(user, (versions.get(user) ?? 0) + 1);
  return { ...(await yoga({ schema, context })), written, operations, tokenOf, expire };
}

export const me = { query: "query Me { me }" };
export const number = (is) => ({ query: "query Number($is: Int) { number(is: $is) }", variables: { is } });
export const save = (id) => ({ query: "mutation Save($id: Int) { save(id: $id) }", variables: { id } });
