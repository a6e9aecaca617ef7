import { writeFileSync } from "node:fs";
import { generate } from "@graphql-codegen/cli";
import { gqlBatch } from "gql-braid";
import { createClient } from "gql-braid/client";
import { fromGraphQL } from "gql-braid/convert";
import { toDocument } from "gql-braid/document";
import { parse, print, visit } from "graphql";
import { expect, test } from "vitest";
import { scratch } from "../support/generate.js";
import { failure, serveYoga } from "../support/servers.js";
import { expectPayload, expectRefusal, run } from "../support/shop.js";
import { languageService, problemsIn } from "../support/typescript.js";

const OPERATION = `query Shop($id: ID!, $tags: [String]) { shop(id: $id) { ...Place } books(tags: $tags) { year } }
fragment Place on Shop { city }`;

const USE = `import { gqlBatch, gqlPayload, gqlPrepare, type ResultOf, type VariablesOf } from "gql-braid";
import { paginate, requestAll, requestEach } from "gql-braid/bulk";
import type { DocumentClient } from "gql-braid/client";
import { fromGraphQL } from "gql-braid/convert";
import { same } from "../../../../test/types/fixtures/expect.js";
import { ShopDocument as query, type ShopQuery, type ShopQueryVariables } from "./graphql.js";

export async function use(client: DocumentClient) {
  const { payload, split } = gqlBatch([{ query, variables: { id: "1", tags: ["a"] } }, { query: "{ count }" }]);
  const variables = { id: "1", tags: ["a"] };
  const { value } = await requestEach(client, [{ query, variables }]).next();
  return [
    split(await client.raw(payload))[0].data,
    await client.request({ query, variables }),
    (await client.raw({ query, variables })).data,
    (await requestAll(client, [{ query, variables }]))[0].data,
    value ? value.data : undefined,
    await paginate(client, { query, variables }),
    await client.request(gqlPayload(fromGraphQL(query, { variables }))),
    await client.request(gqlPrepare({ query })(variables)),
  ] as const;
}

export function check(client: DocumentClient) {
  type Maybe = ShopQuery | null | undefined;
  same<Awaited<ReturnType<typeof use>>, readonly [Maybe, ShopQuery, Maybe, Maybe, Maybe, ShopQuery, ShopQuery, ShopQuery]>();
  same<[ResultOf<typeof query>, VariablesOf<typeof query>], [ShopQuery, ShopQueryVariables]>();
  // @ts-expect-error
  client.request({ query });
  // @ts-expect-error
  client.request({ query, variables: { id: "1", tgas: [] } });
  // @ts-expect-error
  gqlBatch([{ query, variables: { id: true } }]);
  // @ts-expect-error
  gqlBatch([{ query, variables: { id: "1", tgas: [] } }]);
  // @ts-expect-error
  requestAll(client, [{ query }]);
  // @ts-expect-error
  paginate(client, { query, variables: {} });
  // @ts-expect-error
  fromGraphQL(query, { variables: { id: true } });
}
`;

test.each(["documentNode", "string"])(
  "graphql-codegen's client preset, in %s mode, goes everywhere with its types",
  async (documentMode) => {
    const folder = scratch(`codegen/${documentMode}`);
    await generate({
      silent: true,
      schema: "test/support/schema.graphql",
      documents: OPERATION,
      generates: { [`${folder}/`]: { preset: "client", config: { documentMode, useTypeImports: true } } },
    });
    writeFileSync(`${folder}/use.ts`, USE);
    expect(problemsIn(languageService([`${folder}/use.ts`]), `${folder}/use.ts`)).toEqual([]);

    const { use } = await import(`${folder}/use.ts`);
    const { data } = run({ query: OPERATION, variables: { id: "1", tags: ["a"] } });
    expect(await use(createClient({ url: (await serveYoga()).url, batch: true }))).toEqual(
      Array(8).fill(data),
    );
  },
);

test("a document means its nodes, even where its loc still holds other text", () => {
  const query = visit(parse("{ count }"), { Name: (node) => ({ ...node, value: "__typename" }) });
  expectPayload(gqlBatch([{ query }]).payload, "query { __typename }");
});

const edited = (edit) => {
  const document = parse("{ book(id: 1) { id } }");
  edit(document.definitions[0].selectionSet.selections[0]);
  return document;
};
const ROOT = "definitions[0].selectionSet.selections[0]";

test.each([
  ["no definition", { kind: "Document", definitions: [] }, "INVALID_INPUT", "definitions"],
  ["a type definition", parse("type A { a: Int }"), "INVALID_INPUT", "definitions[0]"],
  [
    "text in a name",
    edited((field) => Object.assign(field.name, { value: "a } b {" })),
    "INVALID_NAME",
    `${ROOT}.name`,
  ],
  [
    "text in a number",
    edited((field) => Object.assign(field.arguments[0].value, { value: "1) { a }" })),
    "INVALID_INPUT",
    `${ROOT}.arguments[0].value`,
  ],
  [
    "an empty selection set",
    edited((field) => field.selectionSet.selections.pop()),
    "INVALID_INPUT",
    `${ROOT}.selectionSet`,
  ],
])("a document with %s is refused", async (_, query, code, path) => {
  expectRefusal(() => fromGraphQL(query), code, path);
  expect(await failure(createClient({ url: "/graphql" }).request({ query }))).toMatchObject({
    code: "INVALID_REQUEST",
    cause: { code },
  });
});

test("toDocument gives the operation that operationName picks, with the fragments that it needs", () => {
  const query = "query A { ...F } query B { count } fragment F on Query { flaky }";
  const source = { query, operationName: "B" };
  expect(print(toDocument(source))).toBe(print(parse("query B { count }")));
  source.operationName = "A";
  expect(print(toDocument(source))).toBe(print(parse("query A { ...F } fragment F on Query { flaky }")));
  expectRefusal(() => toDocument({ query, operationName: "C" }), "UNKNOWN_OPERATION", "operationName");
});

test.each(["{ count }", "query Other { count }"])(
  "toDocument takes the lone operation %s under any name",
  (query) => {
    expect(print(toDocument({ query, operationName: "Count" }))).toBe(print(parse(query)));
  },
);
