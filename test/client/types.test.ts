// The types of `requestParts` and of the client's hooks.
import { cpSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratch } from "../support/generate.js";
import { initialOptions, languageService, problemsIn } from "../support/typescript.js";

const PROGRAM = `
import type { TypedDocumentNode } from "@graphql-typed-document-node/core";
import { gqlQuery, types } from "gql-braid";
import type { Progress } from "gql-braid/bulk";
import { createClient, type GqlRequestError, type PartResult, requestParts } from "gql-braid/client";
import { flag, same } from "./expect.js";

const client = createClient({
  url: "/graphql",
  batch: { nameOperation: ({ kind, roots, names }) => [kind, ...roots, ...names].join("_") },
  keepApart: ["locale"] as const,
  refresh: async (headers) => headers.get("authorization"),
  onAttempt: ({ request, names, status, error, ms }) => [request.query.trim(), names[0], status, error?.request?.query, ms + 1],
});
const count = gqlQuery({ count: types.number });
declare const maybe: typeof count | undefined;
declare const document: TypedDocumentNode<{ title: string }, { id: number }>;

export const page = await requestParts(
  client,
  { count, off: flag && count, maybe, typed: { query: document, variables: { id: 1 } } },
  { operationName: "Page", refresh: false },
);
type Count = PartResult<{ count: number }>;
same<typeof page, { count: Count; off?: Count; maybe?: Count; typed: PartResult<{ title: string }> }>();
if (page.count.error) same<typeof page.count.error, GqlRequestError>();
else same<typeof page.count.data, { count: number }>();

interface Parts { count: typeof count }
declare const parts: Parts;
const fromInterface = await requestParts(client, parts);
same<typeof fromInterface, { count: Count }>();

declare const many: Record<string, typeof count>;
const byName = await requestParts(client, many);
same<(typeof byName)[string], Count>();

// @ts-expect-error: a part is a payload.
await requestParts(client, { count: "count" });
// @ts-expect-error: the variables must fit the document.
await requestParts(client, { typed: { query: document, variables: { id: "1" } } });

const start: Progress = { settled: 0, total: undefined, requests: 0, waitingMs: 0 };
export const failed: number = start.failed + 1;
`;

test("each part has the type of its payload, and a part that may be falsy is optional", () => {
  const folder = scratch("client-types");
  const file = `${folder}/parts.ts`;
  cpSync("test/types/fixtures/expect.ts", `${folder}/expect.ts`);
  writeFileSync(file, PROGRAM);
  expect(problemsIn(languageService([file], initialOptions(folder)), file)).toEqual([]);
});
