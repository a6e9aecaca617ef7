// A server whose limits, outages and faults come in words that no table holds. graphql-js runs what it lets through.
import { executeSync, GraphQLError, getOperationAST, parse, validate } from "graphql";
import { createSchema } from "graphql-yoga";

const resolve = (_, { number }, { atRoot }) => atRoot(number) ?? { number };
export const strangeSchema = createSchema({
  typeDefs: `type Issue { number: Int }
    type Query { issue(number: Int): Issue, must(number: Int!): Issue! }
    type Mutation { issue(number: Int): Issue, must(number: Int!): Issue! }`,
  resolvers: { Query: { issue: resolve, must: resolve }, Mutation: { issue: resolve, must: resolve } },
});

export const asking = (number, { kind = "query", field = "issue", type = "Int!", leaf = "number" } = {}) => ({
  query: `${kind} ($number: ${type}) { issue: ${field}(number: $number) { ${leaf} } }`,
  variables: { number },
});

export const pathless = (message, status = 200) => [status, { errors: [{ message }] }];

/** Gives `count` in each window, or with `isSteady` as a bucket that refills all the time. */
function createQuota({ count, windowMs, isSteady }) {
  let [left, time] = [count, Date.now()];
  return (cost) => {
    const passed = Date.now() - time;
    if (isSteady) [left, time] = [Math.min(count, left + (passed / windowMs) * count), Date.now()];
    else if (passed >= windowMs) [left, time] = [count, Date.now()];
    if (left < cost) return false;
    left -= cost;
    return true;
  };
}

/**
 * - `limit`: above `roots`, it refuses the `"request"`, `"every"` root, or those `"after"` that many.
 * - `quota`: it refuses a root, or with `reply` the request.
 * - `outage`: from its request number `from`, it gives `reply` for `ms`.
 * - `faultOf(number)`: that payload is `"missing"`, `"spoils"` the roots after it, or draws a reply of its own.
 */
export function createStrangeServer({ limit, quota, outage, faultOf = () => undefined, words = {} }) {
  const { large = "E17", busy = "E17", missing = "Niet gevonden", spoilt = "Afgebroken" } = words;
  const take = quota ? createQuota(quota) : () => true;
  const server = { requests: 0, written: [], answer };
  let downSince: number;

  function answer({ query, variables = {} }) {
    if (++server.requests === outage?.from) downSince = Date.now();
    if (Date.now() < downSince + outage?.ms) return outage.reply;
    const drawn = Object.values(variables)
      .map(faultOf)
      .find((fault) => Array.isArray(fault) || fault === "drop");
    if (drawn) return drawn;
    const document = parse(query);
    const errors = validate(strangeSchema, document);
    if (errors.length) return [400, { errors }];
    const { operation, selectionSet } = getOperationAST(document);
    const roots = selectionSet.selections.length;
    if (limit?.refuses === "request" && roots > limit.roots) return limit.reply ?? pathless(large, 400);
    if (quota?.reply && !take(roots)) return quota.reply;

    let [count, isSpoilt] = [0, false];
    function atRoot(number) {
      count++;
      if ({ every: roots, after: count }[limit?.refuses] > limit?.roots) return new GraphQLError(large);
      if (!quota?.reply && !take(1)) return new GraphQLError(busy);
      if (isSpoilt) return new GraphQLError(spoilt);
      isSpoilt = faultOf(number) === "spoils";
      if (faultOf(number)) return new GraphQLError(`${missing} ${number}`);
      if (operation === "mutation") server.written.push(number);
    }
    return [
      200,
      executeSync({ schema: strangeSchema, document, variableValues: variables, contextValue: { atRoot } }),
    ];
  }
  return server;
}
