const { gqlQuery } = require("gql-braid");
const { requestAll } = require("gql-braid/bulk");
const { createClient } = require("gql-braid/client");

const url = globalThis.SHOP_URL;
const book = (id) => gqlQuery({ operation: "book", variables: { id }, fields: ["title"] });

test.each(["convert", "document", "gql-query-builder", "schema"])("gql-braid/%s loads", (entry) => {
  expect(Object.keys(require(`gql-braid/${entry}`))).not.toEqual([]);
});

test("a missing fetch is named, and not retried", async () => {
  const client = createClient({ url, retry: { limit: 5, delayMs: 10_000 } });
  await expect(client.request(book(1))).rejects.toMatchObject({
    code: "INVALID_REQUEST",
    message: expect.stringContaining("no global fetch"),
  });
});

test("with a polyfill, calls and jobs are answered", async () => {
  const client = createClient({ url, batch: true, persisted: true });
  require("whatwg-fetch");
  expect(await client.request(book(1))).toEqual({ book: { title: "Emma" } });
  const outcomes = await requestAll(client, [book(1), book(2)]);
  expect(outcomes.map(({ data }) => data.book.title)).toEqual(["Emma", "Dracula"]);
});
