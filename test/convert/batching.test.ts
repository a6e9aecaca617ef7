import { gqlBatch, gqlPayload, gqlQuery } from "gql-braid";
import {
  fieldsFromJsonSchema,
  fromGotql,
  fromGraphQL,
  fromJson,
  fromStruct,
  VariableType,
} from "gql-braid/convert";
import { query } from "gql-braid/gql-query-builder";
import { ofetch } from "ofetch";
import { expect, test } from "vitest";
import { z } from "zod";
import { serveYoga } from "../support/servers.js";
import { run } from "../support/shop.js";

test("one converted object of each kind joins one batch, and a real server answers each", async () => {
  const converted = [
    fromGraphQL("query ($id: Int) { book(id: $id) { title } }", { variables: { id: 0 } }),
    fromJson(
      {
        query: { __variables: { id: "Int" }, book: { __args: { id: new VariableType("id") }, title: true } },
      },
      { variables: { id: 1 } },
    ),
    fromGotql(
      {
        operation: { name: "book", args: { id: "$id" }, fields: ["title"] },
        variables: { id: { type: "Int", value: 2 } },
      },
      "query",
    ),
    fromStruct({
      "@queries": [
        { "@args": { $id: "Int" }, "@query": { book: { "@args": { id: "$id" }, "@fields": ["title"] } } },
      ],
      "@variables": { id: 3 },
    }),
  ];
  const payloads = [
    ...converted.map(gqlPayload),
    query({ operation: "book", variables: { id: 4 }, fields: ["title"] }),
    gqlQuery({
      operation: "book",
      variables: { id: 5 },
      fields: fieldsFromJsonSchema(z.toJSONSchema(z.object({ title: z.string() }))),
    }),
  ];
  const { payload, split } = gqlBatch(payloads);
  const results = split(await ofetch((await serveYoga()).url, { method: "POST", body: payload }));
  expect(results).toEqual(payloads.map((_, id) => run(`{ book(id: ${id}) { title } }`)));
});
