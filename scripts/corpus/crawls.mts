// Crawls each real query with its schema, on a server that makes its data up. Usage: tsx scripts/corpus/crawls.mts <corpus folder>
import assert from "node:assert/strict";
import { paginate } from "gql-braid/bulk";
import { type Client, createClient } from "gql-braid/client";
import { loadSchema } from "gql-braid/schema";
import {
  buildClientSchema,
  type GraphQLFieldResolver,
  type GraphQLOutputType,
  type GraphQLSchema,
  getNullableType,
  graphqlSync,
  introspectionFromSchema,
  isAbstractType,
  isEnumType,
  isListType,
  isObjectType,
} from "graphql";
import { readCorpus } from "../../test/support/corpus.mjs";
import { seeded } from "../../test/support/resolvers.mjs";

interface Made {
  readonly __typename?: string;
  /** The id that the object was asked for by. */
  readonly id?: unknown;
  /** Whether the object lies in a later page of the nearest connection. */
  readonly isLater?: boolean;
}

/** Each list has one item a page. With `hasTwoPages`, each connection has a second page. An id starts with its type's name. */
function clientFor(schema: GraphQLSchema, hasTwoPages: boolean): Client {
  function make(wrapped: GraphQLOutputType, isLater: boolean, id: unknown): unknown {
    const type = getNullableType(wrapped);
    if (isListType(type)) return [make(type.ofType, isLater, undefined)];
    if (isAbstractType(type)) {
      const possible = schema.getPossibleTypes(type);
      return {
        isLater,
        id,
        __typename: (possible.find(({ name }) => `${id}`.startsWith(`${name} `)) ?? possible[0]).name,
      };
    }
    if (isObjectType(type)) return { isLater, id };
    if (isEnumType(type)) return type.getValues()[0].value;
    return { Int: 1, Float: 1, Boolean: false }[type.name] ?? `${isLater}`;
  }
  const fieldResolver: GraphQLFieldResolver<Made | undefined, unknown> = (parent, args, _, info) => {
    if (info.fieldName === "id") return parent?.id ?? `${info.parentType.name} ${parent?.isLater ? 2 : 1}`;
    if (/^has(Next|Previous)Page$/.test(info.fieldName)) return hasTwoPages && !parent?.isLater;
    const isConnection = info.parentType
      .getFields()
      [info.fieldName].args.some(({ name }) => name === "after");
    const isLater = isConnection ? [args.after, args.before].includes("false") : !!parent?.isLater;
    return make(info.returnType, isLater, args.id);
  };
  return createClient({
    url: "http://localhost/graphql",
    retry: { limit: 0, delayMs: 1 },
    async fetch(_, init) {
      const { query, variables } = JSON.parse(`${init?.body}`);
      return Response.json(graphqlSync({ schema, source: query, variableValues: variables, fieldResolver }));
    },
  });
}

/** The data with each list cut to its first item, and with all leaves alike. */
function shapeOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.slice(0, 1).map(shapeOf);
  if (typeof value !== "object" || !value) return null;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, shapeOf(inner)]));
}

for (const corpus of readCorpus(process.argv[2])) {
  const introspection = introspectionFromSchema(corpus.schema);
  const schema = loadSchema(introspection);
  const [short, long] = [false, true].map((hasTwoPages) =>
    clientFor(buildClientSchema(introspection), hasTwoPages),
  );
  const tally = { queries: 0, followed: 0, unreachable: 0 };
  for (const { name, text, payload } of corpus.operations) {
    if (!/^query\b/m.test(text)) continue;
    const body = payload(seeded(name));
    const warnings: string[] = [];
    const onWarning = ({ message }: Error): number => warnings.push(message);
    const plain = await short.request(body);
    const isHinted = await paginate(short, body).then(
      () => false,
      () => true,
    );
    const whole = await paginate(short, body, { schema, onWarning }).catch((error) =>
      isHinted ? error.data : assert.fail(`${name}: ${error}`),
    );
    assert.deepEqual(whole, plain, name);

    // A second page may be out of reach, where the schema has no way to fetch the list's owner. That must be said.
    const longer = await paginate(long, body, { schema, onWarning }).catch((error) => {
      assert.match(error.message, isHinted ? /may have more items|pass refetch/ : /pass refetch/, name);
      tally.unreachable++;
      return error.data;
    });
    assert.deepEqual(shapeOf(longer), shapeOf(plain), name);
    assert.deepEqual(warnings, [], name);
    tally.queries++;
    if (JSON.stringify(longer).length > JSON.stringify(plain).length) tally.followed++;
  }
  console.log(
    `${corpus.name}: ${tally.queries} queries keep their fields with a schema, and none warns. With two pages in each connection, ${tally.followed} get more items, and ${tally.unreachable} say that a page is out of reach.`,
  );
}
