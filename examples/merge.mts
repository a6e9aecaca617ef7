// Roots from two modules go to a real server as one request. Each has a variable `id`, and gets its own answer.
import { gqlQuery, type ResultOf } from "gql-braid";
import { ofetch } from "ofetch";
import { bookById } from "./roots/books.mjs";
import { shopById } from "./roots/shops.mjs";
import { startShop } from "./server.mjs";

const payload = gqlQuery({ mine: bookById(1), yours: bookById(2), nearest: shopById("1") });

const shop = await startShop();
try {
  console.log(`POST ${shop.url}\n${JSON.stringify(payload, null, 2)}`);
  const { data } = await ofetch<{ data: ResultOf<typeof payload> }>(shop.url, {
    method: "POST",
    body: payload,
  });
  console.log(`\nAnswer\n${JSON.stringify(data, null, 2)}`);
  console.log(`\n${data.mine.title} and ${data.yours.title} are sold in ${data.nearest.city}.`);
} finally {
  shop.stop();
}
