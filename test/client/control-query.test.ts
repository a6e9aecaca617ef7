// The query by which the client tells an outage from a bad part.
import { createClient, requestParts } from "gql-braid/client";
import { expect, test } from "vitest";
import { book, serveShop } from "../support/hosted.js";

test("the control has the page's operationName after a crash, and the good parts then come alone", async () => {
  const { url, payloads } = await serveShop(({ variables }) =>
    Object.values(variables).includes(2) ? [500, "<p>"] : undefined,
  );
  const parts = { a: book(1), b: book(2), c: book(3) };
  const { a, b, c } = await requestParts(createClient({ url }), parts, { operationName: "Page" });
  expect([a.error, b.error?.status, c.error]).toEqual([undefined, 500, undefined]);
  expect(payloads[1].query).toBe("query Page { __typename }");
});
