// A Worker whose clients are made once, and serve every incoming request.

import { type Client, type ClientOptions, createClient } from "../../dist/client.js";
import { gqlQuery } from "../../dist/index.js";

declare const SHOP_URL: string;

const OPTIONS: Record<string, Partial<ClientOptions>> = {
  batch: { batch: { waitMs: 20 } },
  concurrency: { batch: { waitMs: 20 }, concurrency: 1 },
  persisted: { persisted: true, method: "GET" },
};
const clients = new Map<string, Client>(
  Object.entries(OPTIONS).map(([name, options]) => [
    name,
    createClient({ url: SHOP_URL, timeout: 10_000, ...options }),
  ]),
);

export default {
  /** `/batch?id=1&id=2` answers with the titles of those books. With `leave`, it ends without waiting for them. */
  async fetch(request: Request): Promise<Response> {
    const { pathname, searchParams } = new URL(request.url);
    const client = clients.get(pathname.slice(1)) as Client;
    const titles = searchParams
      .getAll("id")
      .map((id) =>
        client
          .request(gqlQuery({ operation: "book", variables: { id: Number(id) }, fields: ["title"] }))
          .then(({ book }) => book.title, String),
      );
    if (!searchParams.has("leave")) return Response.json(await Promise.all(titles));
    await new Promise((resolve) => setTimeout(resolve, 1));
    return Response.json([]);
  },
};
