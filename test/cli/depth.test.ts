import { readFileSync, writeFileSync } from "node:fs";
import { GraphQLError } from "graphql";
import { createSchema, createYoga } from "graphql-yoga";
import { expect, test } from "vitest";
import { cli, scratch } from "../support/generate.js";
import { serve } from "../support/servers.js";

const folder = scratch("cli-depth");
const typeDefs =
  "input By @oneOf { id: ID, name: String } type Query { grid(by: By, at: [Int!]!): [[Int!]!]! }";
writeFileSync(`${folder}/schema.graphql`, typeDefs);
await cli("generate", `${folder}/schema.graphql`, "--out", `${folder}/reference.ts`);

function depthOf(node, context) {
  const { selectionSet } = node.kind === "FragmentSpread" ? context.getFragment(node.name.value) : node;
  const below = selectionSet?.selections.map((each) => depthOf(each, context)) ?? [];
  return Math.max(0, ...below) + (node.kind === "Field" ? 1 : 0);
}

/** Runs the command against Yoga with a limit on depth. An old server does not know `isOneOf` either. */
async function generate(limit, words, isOld = false) {
  const rule = (context) => ({
    Field({ name }) {
      if (isOld && name.value === "isOneOf")
        context.reportError(new GraphQLError('Cannot query field "isOneOf" on type "__Type".'));
    },
    OperationDefinition: {
      leave(node) {
        if (depthOf(node, context) > limit) context.reportError(new GraphQLError(words));
      },
    },
  });
  const plugins = [{ onValidate: ({ addValidationRule }) => addValidationRule(rule) }];
  const yoga = createYoga({ schema: createSchema({ typeDefs }), plugins, logging: false });
  const { url, requests } = await serve((request, response) => yoga(request, response));
  const out = `${folder}/${new URL(url).port}.ts`;
  const { status, stderr } = await cli("generate", url, "--out", out);
  return { stderr, requests: requests.length, text: status ? "" : readFileSync(out, "utf8") };
}

test.each([
  [13, "Query has depth of 15, which exceeds max depth of 13", 2],
  [13, "Syntax Error: Query depth limit of 13 exceeded, found 15.", 2],
  [11, "'IntrospectionQuery' exceeds maximum operation depth of 11", 3],
  [13, "Anfrage zu tief", 2],
])(
  "under a depth limit of %i (%s), a shallower query gives the whole schema",
  async (limit, words, requests) => {
    const text = readFileSync(`${folder}/reference.ts`, "utf8");
    expect(await generate(limit, words)).toEqual({ stderr: "", requests, text });
  },
);

test("a server may be old and have a limit", async () => {
  expect(await generate(13, "Max depth is 13.", true)).toMatchObject({
    stderr: "",
    requests: 2,
    text: expect.stringContaining("grid"),
  });
});

test.each([
  [5, "Max depth is 5."],
  [5, "Anfrage zu tief"],
  [9, "Max depth is 9."],
])("a limit of %i that hides part of a type is reported in the server's words (%s)", async (limit, words) => {
  const { stderr, text } = await generate(limit, words, true);
  expect(stderr).toContain(words);
  expect(stderr).toMatch(/use a schema file/i);
  expect(stderr).not.toContain("isOneOf");
  expect(text).toBe("");
});
