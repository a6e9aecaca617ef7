// What the server gets for a variable that is no plain JSON.
import { createClient } from "gql-braid/client";
import { expect, onTestFinished, test } from "vitest";
import { serveShop } from "../support/hosted.js";
import { serveYoga } from "../support/servers.js";
import { digest } from "../support/shop.js";

async function echo(value, options = {}) {
  const client = createClient({ url: (await serveShop(() => undefined)).url, ...options });
  const query = "query ($value: JSON) { echo(value: $value) }";
  return (await client.request({ query, variables: { value } })).echo;
}

test("a boxed string is sent as text, and not as its letters", async () => {
  expect(await echo({ title: Object("Emma") })).toEqual({ title: "Emma" });
});

test("a bigint is sent by the toJSON that a program gives BigInt", async () => {
  onTestFinished(() => void Reflect.deleteProperty(BigInt.prototype, "toJSON"));
  Object.defineProperty(BigInt.prototype, "toJSON", {
    configurable: true,
    value() {
      return `${this}`;
    },
  });
  expect(await echo([2n ** 64n])).toEqual(["18446744073709551616"]);
});

test("the user's stringify gets an instance itself, even if that has a toJSON", async () => {
  class Price {
    toJSON = () => "rounded";
  }
  const stringify = (body) =>
    JSON.stringify(body, function (key, value) {
      return this[key] instanceof Price ? "exact" : value;
    });
  expect(await echo([new Price()])).toEqual(["rounded"]);
  expect(await echo([new Price()], { json: { parse: JSON.parse, stringify } })).toEqual(["exact"]);
});

test("a FileList is uploaded as a list of its files", async () => {
  const [a, b] = ["a", "b"].map((text) => new File([text], `${text}.txt`, { type: "text/plain" }));
  const files = { [Symbol.toStringTag]: "FileList", 0: a, 1: b, length: 2 };
  const client = createClient({ url: (await serveYoga()).url });
  const query = "mutation ($files: [File!]!) { upload(files: $files) }";
  expect(await client.request({ query, variables: { files } })).toEqual({
    upload: ["a", "b"].map((text) => `${text}.txt text/plain ${digest(Buffer.from(text))}`),
  });
});
