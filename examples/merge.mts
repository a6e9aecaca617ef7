// Three operations go to a real server as one request. Two of them give `id` different values.
import { gqlQuery } from "gql-braid";
import { ofetch } from "ofetch";
import { startShop } from "./server.mjs";

const payload = gqlQuery([
  { operation: "a: book", variables: { id: 1 }, fields: ["title"] },
  { operation: "b: book", variables: { id: 2 }, fields: ["title", { shop: ["city"] }] },
  { operation: "count" },
]);

const shop = await startShop();
try {
  console.log(`POST ${shop.url}\n${JSON.stringify(payload, null, 2)}`);
  const answer = await ofetch(shop.url, { method: "POST", body: payload });
  console.log(`\nAnswer\n${JSON.stringify(answer, null, 2)}`);
} finally {
  shop.stop();
}
