import { Readable } from "node:stream";
import { reactive, ref } from "@vue/reactivity";
import dayjs from "dayjs";
import { createClient } from "gql-braid/client";
import * as lossless from "lossless-json";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { book, books, serveShop } from "../support/hosted.js";
import { failure, reply, serve, serveYoga } from "../support/servers.js";

describe("headers", () => {
  const query = { query: '{ header(name: "user") }' };
  async function users(options, call) {
    const client = createClient({ url: (await serveYoga()).url, ...options });
    const calls = ["a", "b"].map((user) => client.request(query, call?.(user)));
    return (await Promise.all(calls)).map(({ header }) => header);
  }

  test.each([
    ["a function", () => ({})],
    ["an async function", async () => ({})],
    ["no headers", undefined],
  ])("of a call are read when it is made, if the client has %s", async (_, headers) => {
    for (const own of [{}, new Headers()]) {
      const call = (user) => {
        if (own instanceof Headers) own.set("user", user);
        else own.user = user;
        return { headers: own };
      };
      expect(await users({ headers, batch: true }, call)).toEqual(["a", "b"]);
    }
  });

  test("of the client are too", async () => {
    const shared = {};
    const call = (user) => void Object.assign(shared, { user });
    expect(await users({ headers: shared }, call)).toEqual(["a", "b"]);
    expect(await users({ headers: () => shared }, call)).toEqual(["a", "b"]);
  });

  test("may be null, which takes one away", async () => {
    expect(await users({ headers: { user: null } })).toEqual([null, null]);
    const call = (user) => ({ headers: { User: user === "a" ? null : undefined } });
    expect(await users({ headers: { user: "admin" } }, call)).toEqual([null, "admin"]);
  });

  test("from an iterator reach every call", async () => {
    const entries = () => new Map([["user", "c"]]).entries();
    expect(await users({ headers: entries() })).toEqual(["c", "c"]);
    const headers = entries();
    expect(await users({}, () => ({ headers }))).toEqual(["c", "c"]);
  });

  test.each([
    ["a promise as a value", { user: Promise.resolve("a") }],
    ["an object as a value", { user: {} }],
    ["a function as a value", { user: () => "a" }],
    ["a promise of them", Promise.resolve({})],
    ["one string", "user: a"],
  ])("that are not text are refused: %s", async (_, headers) =>
    expect((await failure(users({}, () => ({ headers })))).code).toBe("INVALID_REQUEST"),
  );
});

describe("values", () => {
  const echo = (v, type = "JSON") => ({ query: `query ($v: ${type}) { echo(value: $v) }`, variables: { v } });
  class Hidden {
    #n = 1;
    get n() {
      return this.#n;
    }
  }
  const picked = { uri: "file:///a.png", name: "a.png", type: "image/png" };

  test.each([
    ["a typed array", new Uint8Array([104]), "JSON", /binary data.*new Blob/],
    ["an ArrayBuffer", new ArrayBuffer(1), "JSON", /binary data/],
    ["a Buffer as an Upload", Buffer.from("h"), "Upload!", /binary data.*new Blob/],
    ["a Node stream", Readable.from(["h"]), "JSON", /a stream/],
    ["an Error with no keys", new Error("Hidden."), "JSON", /a Error/],
    ["a Node stream as an Upload", Readable.from(["h"]), "Upload", /a stream.*openAsBlob/],
    ["a web stream as an Upload", new Blob(["h"]).stream(), "Upload", /a stream/],
    [
      "a reference to a file as an Upload",
      [{ ...picked, uri: "/a.png" }],
      "[Upload!]",
      /v\.0 is a reference to a file.*blob\(\)/,
    ],
    ["an invalid dayjs", dayjs("never"), "String", /an invalid date/],
    ["an instance with only getters", new Hidden(), "JSON", /a Hidden/],
    ["an instance that only inherits getters", new (class Heir extends Hidden {})(), "JSON", /a Heir/],
    ["a Map with a key of its own", Object.assign(new Map(), { note: 1 }), "JSON", /a Map/],
    ["NaN from toJSON", { toJSON: () => ({ n: Number.NaN }) }, "JSON", /v\.n is NaN/],
  ])("that JSON would mangle are refused with the remedy: %s", async (_, value, type, message) => {
    const { url, requests } = await serveYoga();
    const error = await failure(createClient({ url }).request(echo(value, type)));
    expect(error).toMatchObject({ code: "INVALID_REQUEST", message: expect.stringMatching(message) });
    expect(requests).toHaveLength(0);
  });

  test.each([
    ["a dayjs", dayjs(0), "String", "1970-01-01T00:00:00.000Z"],
    ["null from toJSON", { toJSON: () => null }, "JSON", null],
    ["a reactive object with a ref", reactive({ list: [ref(1)] }), "JSON", { list: [1] }],
    ["an object with a file's uri", picked, "JSON", picked],
    [
      "an object with a web uri",
      { ...picked, uri: "https://example.com/a.png" },
      "Link",
      { ...picked, uri: "https://example.com/a.png" },
    ],
    ["a Buffer as a custom scalar", Buffer.from("h"), "Byte", { type: "Buffer", data: [104] }],
    ["a Buffer as JSON", Buffer.from("h"), "JSON", { type: "Buffer", data: [104] }],
    [
      "a Buffer in an input",
      { cover: Buffer.from("h") },
      "BookInput",
      { cover: { type: "Buffer", data: [104] } },
    ],
    ["an input with a uri", picked, "PhotoInput", picked],
    ["a uri deep in an input", { cover: picked }, "BookInput", { cover: picked }],
    ["an Error with a key", Object.assign(new Error("No."), { code: 7 }), "JSON", { code: 7 }],
    ["an object with pipe and toJSON", { pipe() {}, toJSON: () => "some" }, "JSON", "some"],
    [
      "an object that inherits pipe",
      Object.assign(Object.create({ pipe() {} }), { id: 1 }),
      "JSON",
      { id: 1 },
    ],
    ["an object whose valueOf throws", { toJSON: () => null, valueOf: () => JSON.parse("{") }, "JSON", null],
    ["an empty instance", new (class Empty {})(), "JSON", {}],
  ])("are sent as they were meant: %s", async (_, value, type, sent) => {
    const { url, payloads } = await serveShop(() => [200, { data: {} }]);
    await createClient({ url }).request(echo(value, type));
    expect(payloads[0].variables).toEqual({ v: sent });
  });

  test.each([false, true])("in a Vue ref are unwrapped, with batch: %s", async (batch) => {
    const client = createClient({ url: (await serveYoga()).url, batch });
    const results = await Promise.all(
      [1, 2].map((v) => client.request({ ...echo(0), variables: ref({ v }) })),
    );
    expect(results).toEqual([{ echo: 1 }, { echo: 2 }]);
  });

  test("keep their digits with a JSON library, also in a batch", async () => {
    const { url, requests } = await serve(async (request, response) => {
      const { v, v_2 } = lossless.parse(Buffer.concat(await request.toArray()).toString()).variables;
      reply(response, 200, lossless.stringify({ data: { echo: v, echo_2: v_2 } }));
    });
    const client = createClient({ url, batch: true, json: lossless });
    const values = [2n ** 64n + 1n, new lossless.LosslessNumber("0.10000000000000000001")];
    const results = await Promise.all(values.map((value) => client.request(echo(value))));
    expect(results.map(({ echo }) => `${echo}`)).toEqual(values.map(String));
    expect(requests).toHaveLength(1);
  });
});

test("onResponse sees each response once, and what it throws reaches the callers", async () => {
  const { url } = await serveShop((_, count) => (count === 1 ? [503, "", { "x-left": 7 }] : undefined));
  const seen = [];
  const onResponse = ({ status, headers }) => {
    if (seen.push([status, headers.get("x-left")]) > 2) throw new RangeError("Mine.");
  };
  const client = createClient({ url, batch: true, retry: { limit: 1, delayMs: 1 }, onResponse });
  await Promise.all(books(3).map((payload) => client.request(payload)));
  expect(seen).toEqual([
    [503, "7"],
    [200, null],
  ]);
  expect(await failure(client.request(book(1)))).toEqual(new RangeError("Mine."));
});

test("fetchOptions reach fetch", async () => {
  const { url } = await serveYoga();
  const fetchOptions = { credentials: "include", cache: "no-store", query: { own: 1 } };
  let seen: unknown;
  const spy = (input, init) => {
    seen = [input, init];
    return fetch(input, init);
  };
  await createClient({ url, fetchOptions, fetch: spy }).request(book(1));
  expect(seen).toMatchObject([url, fetchOptions]);
});

test("a call's timeout and retry stand in for the client's, and spoil no neighbour", async () => {
  const client = createClient({ url: (await serveYoga()).url, batch: true });
  const slow = { query: "{ slow(ms: 300) }" };
  const [error, data] = await Promise.all([
    failure(client.request(slow, { timeout: 50 })),
    client.request(slow),
  ]);
  expect([error.code, data]).toEqual(["TIMEOUT", { slow: 300 }]);
  expect(await failure(client.request(slow, { timeout: -1 }))).toMatchObject({ code: "INVALID_REQUEST" });

  const { url, payloads } = await serveShop(() => [503, ""]);
  const busy = createClient({ url, batch: true, retry: { limit: 1, delayMs: 1 } });
  await Promise.all([false, undefined, 3].map((retry, id) => failure(busy.request(book(id), { retry }))));
  expect(payloads.map(({ variables }) => variables.id).sort()).toEqual([0, 1, 1, 2, 2, 2, 2]);
});

test("queries share a request with those that have the same extensions", async () => {
  const { url, payloads } = await serveShop(() => undefined);
  const client = createClient({ url, batch: true });
  const extensions = [{ a: 1, b: 2 }, undefined, { b: 2, a: 1 }, {}];
  await Promise.all(extensions.map((each, id) => client.request({ ...book(id), extensions: each })));
  expect(payloads.map(({ variables, extensions }) => [variables, extensions])).toEqual([
    [
      { id: 0, id_2: 2 },
      { a: 1, b: 2 },
    ],
    [{ id: 1, id_2: 3 }, undefined],
  ]);
});

test("a missing global fetch is named, and one that is set later is used", async () => {
  const client = createClient({ url: (await serveYoga()).url, retry: { limit: 3, delayMs: 10_000 } });
  onTestFinished(() => vi.unstubAllGlobals());
  vi.stubGlobal("fetch", undefined);
  expect(await failure(client.request(book(1)))).toMatchObject({
    code: "INVALID_REQUEST",
    message: expect.stringContaining("no global fetch"),
  });
  vi.unstubAllGlobals();
  expect(await client.request(book(1))).toHaveProperty("book.id");
});
