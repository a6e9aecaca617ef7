// `GqlRequestError` itself: what `instanceof` says of it, and what it holds.
import { createRequire } from "node:module";
import { inspect } from "node:util";
import { GqlBuildError } from "gql-braid";
import { requestAll } from "gql-braid/bulk";
import { createClient, GqlRequestError } from "gql-braid/client";
import { describe, expect, test } from "vitest";
import { serveShop } from "../support/hosted.js";
import { failure } from "../support/servers.js";

describe("instanceof", () => {
  const cjs = createRequire(import.meta.url)("gql-braid/client");
  class Mine extends GqlRequestError {}
  class Renamed extends GqlRequestError {
    name = "Renamed";
  }
  const classesOf = (error) =>
    Object.entries({ GqlRequestError, cjs: cjs.GqlRequestError, Mine, Renamed, GqlBuildError })
      .filter(([, Class]) => error instanceof Class)
      .map(([name]) => name);

  test.each([
    ["a plain error", new GqlRequestError("TIMEOUT", "a"), []],
    ["an error of the CJS build", new cjs.GqlRequestError("TIMEOUT", "a"), []],
    ["an older copy's error", Object.assign(new Error("a"), { name: "GqlRequestError" }), []],
    ["a subclass's error", new Mine("TIMEOUT", "a"), ["Mine"]],
    ["a subclass's error with its own name", new Renamed("TIMEOUT", "a"), ["Renamed"]],
  ])("takes %s for a GqlRequestError in both builds, and for its own subclass only", (_, error, own) => {
    expect(classesOf(error)).toEqual(["GqlRequestError", "cjs", ...own]);
  });

  test.each([null, undefined, "GqlRequestError", new Error("a")])("takes %s for none", (value) => {
    expect(classesOf(value)).toEqual([]);
  });
});

describe("error.request", () => {
  const secret = (id) => ({
    query: "query ($id: Int) { book(id: $id) { id } }",
    variables: { id, key: "s3cr3t" },
  });
  const never = () => new Promise(() => {});

  test.each([
    ["GRAPHQL_ERROR", () => [200, { errors: [{ message: "No." }] }], {}],
    ["HTTP_ERROR", () => [404, ""], {}],
    ["NETWORK_ERROR", () => "drop", {}],
    ["TIMEOUT", never, { timeout: 20 }],
    ["INVALID_REQUEST", never, { headers: () => JSON.parse("{") }],
  ])(
    "is each caller's own payload after %s in a batch or a job, and is not logged",
    async (code, reply, options) => {
      const { url } = await serveShop(reply);
      const client = createClient({ url, batch: true, retry: { limit: 0, delayMs: 0 }, ...options });
      const payloads = [secret(1), secret(2), secret(1)];
      const ofCalls = await Promise.all(payloads.map((each) => failure(client.request(each))));
      const ofJob = (await requestAll(client, payloads, { maxWaitMs: 1 })).map(({ error }) => error);
      for (const [index, error] of [...ofCalls, ...ofJob].entries()) {
        expect(error.code).toBe(code);
        expect(error.request).toBe(payloads[index % 3]);
        expect(inspect(error, { depth: 9 }) + JSON.stringify(error)).not.toContain("s3cr3t");
      }
    },
  );

  test("is set after an abort, and for a payload that cannot be sent", async () => {
    const client = createClient({ url: (await serveShop(never)).url });
    for (const [payload, options] of [
      [secret(1), { signal: AbortSignal.abort() }],
      [secret(Number.NaN), {}],
    ]) {
      expect((await failure(client.request(payload, options))).request).toBe(payload);
      expect((await requestAll(client, [payload], options))[0].error.request).toBe(payload);
    }
  });

  test("is not added to what a hook threw", async () => {
    class Login extends GqlRequestError {}
    const { url } = await serveShop(() => undefined);
    for (const thrown of [
      new Error("No."),
      new GqlRequestError("HTTP_ERROR", "No."),
      new Login("ABORTED", "No."),
    ])
      expect(
        await failure(createClient({ url, onResponse: () => Promise.reject(thrown) }).request(secret(1))),
      ).toBe(thrown);
  });
});
