import { EnvelopArmorPlugin } from "@escape.tech/graphql-armor";
import { pages, paginate } from "gql-braid/bulk";
import { createClient } from "gql-braid/client";
import { createYoga } from "graphql-yoga";
import { expect, test } from "vitest";
import { issueSchema } from "../../examples/issues.mjs";
import { REFUSALS } from "../../examples/limited-server.mjs";
import { serveLimited } from "../support/limited.js";
import { execute } from "../support/resolvers.mjs";
import { failure, serve } from "../support/servers.js";

const INFO = "pageInfo { hasNextPage endCursor }";
const text = (id = "id") =>
  `{ issue(number: 1) { title } issues(first: 100) { nodes { ${id} number comments(first: 10) { nodes { body } ${INFO} } } ${INFO} } labels(first: 100) { nodes { name } ${INFO} } }`;
const payload = { query: text() };
const unpaged = (query = text()) =>
  execute(issueSchema, { query: query.replace(/\(first: \d+\)/g, "") }).data;

async function start(limits?, change = (reply) => reply) {
  const queries = [];
  const served = await serveLimited(issueSchema, limits, async (answer, { query }) =>
    change(await answer(), queries.push(query), query),
  );
  return { ...served, queries };
}

test("250 issues with their comments, and a sibling connection, come whole in few requests", async () => {
  const { client, queries } = await start();
  const data = await paginate(client, payload);
  expect(data).toStrictEqual(unpaged());
  expect(data.issues.nodes.flatMap(({ comments }) => comments.nodes)).toHaveLength(1575);
  expect(queries.length).toBeLessThanOrEqual(15);
  expect(queries.filter((query) => query.includes("title"))).toHaveLength(1);
});

test("they do on Yoga with graphql-armor's defaults too", async () => {
  const yoga = createYoga({ schema: issueSchema, plugins: [EnvelopArmorPlugin()], logging: false });
  const { url } = await serve((request, response) => yoga(request, response));
  expect(await paginate(createClient({ url }), payload)).toStrictEqual(unpaged());
});

test.each(["nodes", "timeout"])("a page that is too large (%s) is halved", async (refusal) => {
  const { client, queries } = await start({ maxNodes: 300, refusal: REFUSALS[refusal] });
  expect(await paginate(client, payload)).toStrictEqual(unpaged());
  expect(
    queries
      .filter((query) => query.includes("issues"))
      .slice(0, 3)
      .map((query) => /issues \(first: (\d+)/.exec(query)[1]),
  ).toEqual(["100", "50", "25"]);
});

test("one that is too large with a single item is an error", async () => {
  const { client } = await start({ maxNodes: 1, refusal: REFUSALS.nodes });
  expect(await failure(paginate(client, payload))).toMatchObject({ reason: "too-large" });
});

test("a connection in a list needs its owner's id, or refetch", async () => {
  const { client, queries } = await start();
  const withoutId = { query: text("") };
  const error = await failure(paginate(client, withoutId));
  expect(error.message).toMatch(/"comments" has more pages.*Select id on Issue, or pass refetch/);
  expect(error.data.issues.nodes).toHaveLength(100);

  const refetch = ({ typename, data }) => ({
    operation: typename.toLowerCase(),
    variables: { number: data.number },
  });
  expect(await paginate(client, withoutId, { refetch })).toStrictEqual(unpaged(text("")));
  expect(queries.join()).not.toContain("node (");
});

const issuesOnly = { query: `{ issues(first: 100) { nodes { number } ${INFO} } }` };
const editing = (edit) => (reply, _, query) => {
  if (query.includes('after: "99"')) edit(reply[1]);
  return reply;
};

test.each([
  [
    "a cursor that repeats",
    ({ data }) => Object.assign(data.issues.pageInfo, { endCursor: "99" }),
    /one cursor twice/,
    200,
  ],
  [
    "more pages with no cursor",
    ({ data }) => Object.assign(data.issues.pageInfo, { endCursor: null }),
    /no cursor/,
    200,
  ],
  ["a connection that is gone", ({ data }) => Object.assign(data, { issues: null }), /is gone/, 100],
  [
    "an error in a page",
    (body) => Object.assign(body, { errors: [{ message: "Lost.", path: ["issues", "nodes", 3] }] }),
    /Lost/,
    100,
  ],
])("%s is an error that holds what was gathered", async (_, edit, message, count) => {
  const error = await failure(paginate((await start({}, editing(edit))).client, issuesOnly));
  expect(error.message).toMatch(message);
  expect(error.data.issues.nodes).toEqual(Array.from({ length: count }, (_, number) => ({ number })));
  expect(error.data.issues.pageInfo.hasNextPage).toBe(true);
});

test("so are too many items, and an abort; a mutation is refused", async () => {
  const { client } = await start();
  expect(await failure(paginate(client, issuesOnly, { maxItems: 150 }))).toMatchObject({
    message: expect.stringContaining("maxItems"),
    data: { issues: { nodes: { length: 100 } } },
  });
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort() };
  expect(await failure(paginate(client, issuesOnly, options))).toMatchObject({
    code: "ABORTED",
    data: { issues: { nodes: { length: 100 } } },
  });
  expect(await failure(paginate(client, { query: "mutation { a }" }))).toMatchObject({
    code: "INVALID_INPUT",
  });
});

test("pages yields the outermost connection a page at a time, with the rest whole, and asks for none ahead", async () => {
  const { client, queries } = await start();
  const whole = unpaged();
  const seen = [];
  for await (const { issues, ...rest } of pages(client, payload, { maxItems: 900 })) {
    expect(rest).toStrictEqual({ issue: whole.issue, labels: whole.labels });
    expect(queries.filter((query) => query.includes("issues"))).toHaveLength(seen.push(issues.nodes));
    rest.labels.nodes.length = 0;
  }
  expect(seen.map((nodes) => nodes.length)).toEqual([100, 100, 50]);
  expect(seen.flat()).toStrictEqual(whole.issues.nodes);
});
