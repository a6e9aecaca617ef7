// A page of parts from several modules, with a token that expires, a part that fails, and a log line for each request.
import assert from "node:assert/strict";
import { createClient, requestParts } from "gql-braid/client";
import { headerQuery } from "./page/header.mjs";
import { adsQuery, bookQuery, salesQuery } from "./page/main.mjs";
import { startStore } from "./page/server.mjs";

const store = await startStore();
let token = store.signIn();

const client = createClient({
  url: store.url,
  headers: () => ({ authorization: token }),
  refresh() {
    console.log("  renewing the token");
    token = store.signIn();
  },
  onAttempt({ request, names, status, error, ms }) {
    const name = request.operationName ?? names[0];
    console.log(`  ${name} [${names.join(", ")}] ${status} in ${Math.round(ms)} ms ${error?.message ?? ""}`);
  },
});

async function render(isAdmin: boolean): Promise<string> {
  const { header, book, ads, sales } = await requestParts(
    client,
    { header: headerQuery, book: bookQuery(1), ads: adsQuery, sales: isAdmin && salesQuery },
    { operationName: "BookPage" },
  );
  if (header.error?.reason === "unauthorized") return "Please log in.";
  const lines = [
    header.error ? "Hello" : `Hello, ${header.data.me}`,
    book.error ? "No book" : book.data.book.title,
    ads.error ? "No ads today" : ads.data.ad,
    sales?.data && `${sales.data.sold} sold`,
  ];
  return lines.filter(Boolean).join(" | ");
}

try {
  console.log("A reader:");
  const forReader = await render(false);
  console.log(forReader);

  store.expireToken();
  console.log("An admin, whose token has expired:");
  const forAdmin = await render(true);
  console.log(forAdmin);

  assert.equal(forReader, "Hello, Ann | Emma | No ads today");
  assert.equal(forAdmin, `${forReader} | 12 sold`);
} finally {
  store.stop();
}
