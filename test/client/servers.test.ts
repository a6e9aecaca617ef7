import { useDeferStream } from "@graphql-yoga/plugin-defer-stream";
import { createClient } from "gql-braid/client";
import { describe, expect, test } from "vitest";
import { book } from "../support/hosted.js";
import { realServers } from "../support/real-servers.js";
import { failure, serveYoga } from "../support/servers.js";
import { run } from "../support/shop.js";

const essence = ({ data, errors }) => ({
  data,
  errors: errors?.map(({ message, path }) => ({ message, path })),
});

describe.each(realServers)("%s", (_, start) => {
  test.each([
    ["nothing fails", [book(1), book(2), book(0)], 1],
    ["a field fails, as a loader's keys do", [{ query: "{ flaky }" }, { query: "{ flaky }" }, book(1)], 3],
    ["a lookup fails before one like it that passes", [book(-1), book(2), book(3)], 1],
    ["the last fields fail, as under a limit", [book(1), { query: "{ flaky }" }, { query: "{ flaky }" }], 3],
    ["a later error has the upstream's path", [book(1), book(-2), book(3)], 3],
    ["that path is a neighbour's rightful null", [book(0), book(-2), book(3)], 3],
    ["two errors have that path", [book(-1), book(-2), book(3)], 3],
    ["a neighbour sets the status to 403", [book(1), { query: "{ secret }" }, book(3)], 4],
    ["a neighbour is invalid", [book(1), { query: "{ nope }" }, book(3)], 4],
  ])("gives each batched caller its lone result when %s", async (_, payloads, count) => {
    const { url, requests } = await start();
    const client = createClient({ url, batch: true });
    const together = await Promise.all(payloads.map((payload) => client.raw(payload)));
    expect(requests).toHaveLength(count);
    const alone = await Promise.all(payloads.map((payload) => client.raw(payload, { batch: false })));
    expect(requests).toHaveLength(count + payloads.length);
    expect(together.map(essence)).toEqual(alone.map(essence));
  });

  test("has its errors passed on with status, reason and headers", async () => {
    const error = await failure(createClient({ url: (await start()).url }).request({ query: "{ secret }" }));
    expect(error).toMatchObject({
      code: "GRAPHQL_ERROR",
      message: "Forbidden.",
      status: 403,
      reason: "rejected",
    });
    expect(error.headers.get("content-type")).toContain("json");
  });

  test("takes an upload past its CSRF check", async () => {
    const payload = {
      query: "mutation ($file: Upload!) { read(file: $file) }",
      variables: { file: new File(["é"], "a.txt") },
    };
    expect(await createClient({ url: (await start()).url }).request(payload)).toEqual({ read: "a.txt: é" });
  });

  test("takes queries by GET while the URL fits, also in a batch", async () => {
    const { url, requests } = await start();
    const client = createClient({ url: `${url}?key=1`, method: "GET", batch: true });
    expect(await Promise.all([client.request(book(1)), client.request(book(2))])).toEqual([
      { book: { id: 1 } },
      { book: { id: 2 } },
    ]);
    await client.request({ query: `{ book { id } } # ${"é".repeat(400)}` });
    await client.request({ query: "mutation { __typename }" });
    expect(requests.map(({ method }) => method)).toEqual(["GET", "POST", "POST"]);
    expect(requests[0].url).toMatch(/^\/graphql\?key=1&query=/);
  });
});

test.each(["{ ... @defer { count } }", "{ books @stream { id } }"])(
  "%s goes alone, and is told why it fails",
  async (query) => {
    const { url, requests } = await serveYoga([useDeferStream()]);
    const client = createClient({ url, batch: true, retry: 2 });
    const [first, error, second] = await Promise.all([
      client.request(book(1)),
      failure(client.request({ query })),
      client.request(book(2)),
    ]);
    expect([first, second]).toEqual([run(book(1)).data, run(book(2)).data]);
    expect(error).toMatchObject({
      code: "HTTP_ERROR",
      status: 406,
      message: expect.stringMatching(/streamed answer/),
    });
    expect(requests).toHaveLength(2);

    const streamed = await failure(client.request({ query }, { headers: { accept: "multipart/mixed" } }));
    expect(streamed).toMatchObject({
      code: "INVALID_RESPONSE",
      message: expect.stringMatching(/streamed answer/),
    });
    expect(requests).toHaveLength(3);
  },
);
