import { createHash } from "node:crypto";
import { useAPQ } from "@graphql-yoga/plugin-apq";
import { gqlQuery } from "gql-braid";
import { createClient } from "gql-braid/client";
import { GraphQLError } from "graphql";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { apollo, library, yoga } from "../support/real-servers.js";
import { failure, reply, serve } from "../support/servers.js";

const book = (id) => gqlQuery({ operation: "book", variables: { id }, fields: ["id"] });
const write = { query: "mutation { write }" };

/** A client, and what each of its requests held: the hash, the text or both. */
function watched(url, options = {}) {
  const forms = [];
  const sent = [];
  const client = createClient({
    url,
    persisted: true,
    fetch(input, init) {
      const json = init.body instanceof FormData ? init.body.get("operations") : init.body;
      const body = json ? JSON.parse(json) : Object.fromEntries(new URL(input).searchParams);
      const hasHash = JSON.stringify(body).includes("sha256Hash");
      forms.push(hasHash ? (body.query ? "both" : "hash") : "text");
      sent.push({ method: init.method, ...body });
      return fetch(input, init);
    },
    ...options,
  });
  return { client, forms, sent };
}

describe.each([
  ["Apollo Server", (options) => apollo(options)],
  ["Yoga", (options) => yoga({ ...options, plugins: [useAPQ()] })],
])("%s", (_, start) => {
  test.each(["POST", "GET"])("is sent the text once, and then the hash alone, by %s", async (method) => {
    const { client, forms, sent } = watched((await start()).url, { method });
    for (const id of [1, 2, 3]) expect(await client.request(book(id))).toEqual({ book: { id } });
    expect(forms).toEqual(["hash", "both", "hash", "hash"]);
    expect(sent.map((each) => each.method)).toEqual(Array(4).fill(method));
    expect(JSON.stringify(sent[0].extensions)).toContain(
      createHash("sha256").update(book(1).query).digest("hex"),
    );
  });

  test("runs each write once, by POST", async () => {
    let count = 0;
    const { client, forms, sent } = watched((await start({ schema: library(() => ++count) })).url, {
      method: "GET",
    });
    expect(await client.request(write)).toEqual({ write: 1 });
    await client.request(book(1));
    expect([await client.request(write), await client.request(write)]).toEqual([{ write: 2 }, { write: 3 }]);
    expect(forms).toEqual(["text", "hash", "both", "hash", "both", "hash"]);
    expect(sent.slice(3).map(({ method }) => method)).toEqual(["POST", "POST", "POST"]);
  });

  test("does not repeat a write whose resolver fails in the protocol's words", async () => {
    const resolver = vi.fn(() => {
      throw new GraphQLError("PersistedQueryNotFound");
    });
    const { client } = watched((await start({ schema: library(resolver) })).url);
    await client.request(book(1));
    for (const calls of [1, 2]) {
      expect((await failure(client.request(write))).message).toBe("PersistedQueryNotFound");
      expect(resolver).toHaveBeenCalledTimes(calls);
    }
  });

  test("gets merged requests and uploads as text", async () => {
    const { client, forms } = watched((await start()).url, { batch: true });
    await client.request(book(1));
    expect(await Promise.all([1, 2].map((id) => client.request(book(id))))).toEqual([
      { book: { id: 1 } },
      { book: { id: 2 } },
    ]);
    const upload = {
      query: "mutation ($file: Upload!) { read(file: $file) }",
      variables: { file: new File(["hi"], "a.txt") },
    };
    expect(await client.request(upload)).toEqual({ read: "a.txt: hi" });
    expect(forms).toEqual(["hash", "both", "text", "text"]);
  });

  test("keeps the caller's extensions, and its hashes after an invalid query", async () => {
    const { client, forms, sent } = watched((await start()).url);
    expect((await failure(client.request({ query: "{ nope }" }))).message).toMatch(/nope/);
    await client.request({ ...book(1), extensions: { trace: 1 } });
    expect(forms).toEqual(["hash", "both", "hash", "both"]);
    expect(sent[2].extensions.trace).toBe(1);
  });
});

test.each([
  ["Apollo Server", () => apollo({ persistedQueries: false })],
  ["Yoga", () => yoga()],
])("%s without the feature is asked once, even by calls made together", async (_, start) => {
  const { client, forms } = watched((await start()).url);
  const books = await Promise.all([1, 2, 3].map((id) => client.request(book(id))));
  expect(books.map((data) => data.book.id)).toEqual([1, 2, 3]);
  expect(await client.request(write)).toEqual({ write: 0 });
  expect(forms).toEqual(["hash", "text", "text", "text", "text"]);
});

test.each([
  [500, "<h1>Oops</h1>", "text"],
  [200, { errors: [{ message: "Anfrage fehlt" }] }, "text"],
  [200, { data: {} }, "text"],
  [502, "", "hash"],
])("after %s %j for a hash, the text is sent, and next time the %s", async (status, body, next) => {
  const { url } = await serve((_, response, number) =>
    number === 1 ? reply(response, status, body) : reply(response, 200, { data: { book: null } }),
  );
  const { client, forms } = watched(url);
  for (const id of [1, 2]) expect(await client.request(book(id))).toEqual({ book: null });
  expect(forms).toEqual(["hash", "text", next]);
});

test.each([400, 500, 502])("a write by hash is not sent again after %s", async (status) => {
  const { url } = await serve((_, response, number) =>
    number === 1
      ? reply(response, 200, { data: { book: null } })
      : reply(response, status, { errors: [{ message: "Oops" }] }),
  );
  const { client, forms } = watched(url);
  await client.request(book(1));
  expect((await failure(client.request(write))).status).toBe(status);
  expect(forms).toEqual(["hash", "hash"]);
});

test.each([401, 429])("%s says nothing about hashes", async (status) => {
  const { client, forms } = watched((await serve((_, response) => reply(response, status, ""))).url);
  for (const id of [1, 2]) expect((await failure(client.request(book(id)))).status).toBe(status);
  expect(forms).toEqual(["hash", "hash"]);
});

test("a text is hashed once, while it is among the last 1,000", async () => {
  const digest = vi.spyOn(crypto.subtle, "digest");
  onTestFinished(() => digest.mockRestore());
  const client = createClient({
    url: "/graphql",
    persisted: true,
    fetch: async () => Response.json({ data: { a: 1 } }),
  });
  await Promise.all([1, 2, 3].map((id) => client.request(book(id))));
  expect(digest).toHaveBeenCalledTimes(1);
  for (let index = 0; index < 1000; index++) await client.request({ query: `{ a${index} }` });
  await client.request(book(1));
  expect(digest).toHaveBeenCalledTimes(1002);
});

test("persisted must be true or false", () => {
  expect(() => createClient({ url: "/graphql", persisted: "yes" })).toThrow(/persisted.*true or false/);
});
