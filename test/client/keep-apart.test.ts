// The option `keepApart`, on a server that keeps a root field's `locale` and `draft` for the whole request, as Payload does.
import { requestAll } from "gql-braid/bulk";
import { createClient, requestParts } from "gql-braid/client";
import { createSchema } from "graphql-yoga";
import { expect, test } from "vitest";
import { times } from "../support/fake-clock.js";
import { yoga } from "../support/real-servers.js";

async function page(_, { id, ...args }, context) {
  context.kept = { ...context.kept, ...args };
  await undefined;
  return `${id} ${JSON.stringify(Object.entries(context.kept).sort())}`;
}
const field = "page(id: Int, locale: Locale, fallbackLocale: Locale, draft: Boolean, shop: Shop): String";
const schema = createSchema({
  typeDefs: `enum Locale { en de fr } input Shop { id: Int, city: String } type Query { ${field} } type Mutation { ${field} }`,
  resolvers: { Query: { page }, Mutation: { page } },
});

const text = (args) => ({ query: `{ page(id: 1, ${args}) }` });
const inLocale = (locale, id = 1, kind = "query") => ({
  query: `${kind} ($id: Int, $in: Locale) { page(id: $id, locale: $in) }`,
  variables: { id, in: locale },
});
const dataIn = (results) => Object.values(results).map(({ data }) => data);

/** Sends the payloads as a batch, as parts and as a job. Each must give what it gives alone. */
async function requestsFor(payloads, options = {}) {
  const { url, requests } = await yoga({ schema });
  const client = createClient({ url, batch: true, ...options });
  const alone = await Promise.all(payloads.map((each) => client.request(each, { batch: false })));
  requests.length = 0;
  expect(await Promise.all(payloads.map((each) => client.request(each)))).toEqual(alone);
  expect(dataIn(await requestParts(client, { ...payloads }))).toEqual(alone);
  expect(dataIn(await requestAll(client, payloads))).toEqual(alone);
  return requests.length / 3;
}

test.each([
  ["two locales", [inLocale("en"), inLocale("de")]],
  ["a locale and none", [inLocale("en"), inLocale(undefined)]],
  ["two fallbacks", [text("fallbackLocale: en"), text("fallbackLocale: de")]],
  ["a draft and a published page", [text("draft: true"), text("")]],
  ["a locale inside a fragment", [{ query: "{ ...F } fragment F on Query { page(locale: de) }" }, text("")]],
  [
    "a locale that is a default",
    [{ query: "query ($in: Locale = de) { page(locale: $in) }" }, inLocale(undefined)],
  ],
])("payloads with %s share no request", async (_, payloads) => {
  expect(await requestsFor(payloads)).toBe(2);
});

test.each([
  ["one locale as a variable and as a literal", [inLocale("en", 2), text("locale: en")]],
  ["a variable with no value, and no argument", [inLocale(undefined), text("")]],
  ["equal arguments in another order", [text("locale: en, draft: true"), text("draft: true, locale: en")]],
])("payloads with %s share a request", async (_, payloads) => {
  expect(await requestsFor(payloads)).toBe(1);
});

test("a list of the user's replaces the default, and compares inputs by their contents", async () => {
  const shops = ['{ id: 1, city: "Bath" }', "{ id: 2 }", '{ city: "Bath", id: 1 }'];
  expect(
    await requestsFor(
      shops.map((shop) => text(`shop: ${shop}`)),
      { keepApart: ["shop"] },
    ),
  ).toBe(2);
  const { url, requests } = await yoga({ schema });
  await requestAll(createClient({ url, keepApart: [] }), [inLocale("en"), inLocale("de")]);
  expect(requests).toHaveLength(1);
});

test.each([
  ["lookups", "query", 20],
  ["merged writes", "mutation", 40],
])("40 %s in three locales by turns each get their own", async (_, kind, mostRequests) => {
  const { url, requests } = await yoga({ schema });
  const locales = times(40, (id) => ["en", "de", "fr"][id % 3]);
  const payloads = locales.map((locale, id) => inLocale(locale, id, kind));
  expect(dataIn(await requestAll(createClient({ url }), payloads, { maxSize: 100 }))).toEqual(
    locales.map((locale, id) => ({ page: `${id} [["locale","${locale}"]]` })),
  );
  expect(requests.length).toBeLessThanOrEqual(mostRequests);
});

test.each([
  [{ keepApart: "locale" }, /keepApart/],
  [{ keepApart: ["where.locale"] }, /keepApart/],
  [{ refresh: "token" }, /refresh/],
  [{ onAttempt: {} }, /onAttempt/],
  [{ batch: { nameOperation: "Page" } }, /nameOperation/],
])("createClient refuses %j", (options, message) => {
  expect(() => createClient({ url: "/graphql", ...options })).toThrow(message);
});
