// The answers that hosted APIs document, as [status, body, headers].
import { json } from "node:stream/consumers";
import { reply, serve } from "./servers.js";
import { run } from "./shop.js";

const coded = (code, message) => ({ errors: [{ message, extensions: { code } }] });
const typed = (type, message) => ({ errors: [{ type, message }] });
const SECONDARY = "You have exceeded a secondary rate limit. Please wait a few minutes before you try again.";

export const hosted = {
  gitHubQuota: (reset) => [
    200,
    typed("RATE_LIMITED", "API rate limit exceeded."),
    { "x-ratelimit-remaining": 0, "x-ratelimit-reset": reset },
  ],
  gitHubSecondary: (status, headers?) => [status, { message: SECONDARY }, headers],
  gitHubNodes: () => [200, typed("MAX_NODE_LIMIT_EXCEEDED", "This query requests too many nodes.")],
  gitHubTimeout: () => [502, { data: null, errors: [{ message: "This may be the result of a timeout." }] }],
  gitHubCredentials: () => [401, { message: "Bad credentials" }],
  shopifyThrottled: (requestedQueryCost, currentlyAvailable, restoreRate) => [
    200,
    {
      ...coded("THROTTLED", "Throttled"),
      extensions: { cost: { requestedQueryCost, throttleStatus: { currentlyAvailable, restoreRate } } },
    },
  ],
  shopifyCost: () => [200, coded("MAX_COST_EXCEEDED", "Query cost exceeds the single query max cost limit.")],
  linear: (headers) => [400, coded("RATELIMITED", "Rate limit exceeded"), headers],
  hasuraExpired: () => [200, coded("invalid-jwt", "Could not verify JWT: JWTExpired")],
  coded: (status, code) => [status, coded(code, "No.")],
};

/** Answers with what `decide` returns, or else runs the payload against the shop. */
export async function serveShop(decide) {
  const payloads = [];
  const served = await serve(async (request, response, count) => {
    const payload = await json(request);
    payloads.push({ ...payload, time: Date.now() });
    const answer = await decide(payload, count, request);
    if (answer === "drop") request.socket.destroy();
    else reply(response, ...(answer ?? [200, run(payload)]));
  });
  return { ...served, payloads };
}

export const book = (id) => ({ query: "query ($id: Int) { book(id: $id) { id } }", variables: { id } });
export const books = (count) => Array.from({ length: count }, (_, id) => book(id));
export const sizeOf = ({ query }) => query.match(/\bbook ?\(/g)?.length ?? 0;
