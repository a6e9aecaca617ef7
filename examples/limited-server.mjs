// A loopback server with the limits that GitHub and Shopify document, and their answers when one is passed.
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { execute, getOperationAST, parse, validate, valueFromASTUntyped, visit } from "graphql";

const SECONDARY = "You have exceeded a secondary rate limit. Please wait a few minutes before you try again.";

/** How servers refuse a request for its size. */
export const REFUSALS = {
  timeout: [502, { data: null, errors: [{ message: "This may be the result of a timeout." }] }],
  nodes: [
    200,
    { errors: [{ type: "MAX_NODE_LIMIT_EXCEEDED", message: "This query requests too many nodes." }] },
  ],
  cost: [
    200,
    { errors: [{ message: "Query cost exceeds the limit.", extensions: { code: "MAX_COST_EXCEEDED" } }] },
  ],
  unexplained: [400, { errors: [{ message: "Request refused." }] }],
};

/** GitHub's count: each connection multiplies those inside it. */
function nodesIn(document, variables) {
  const factors = [1];
  let total = 0;
  visit(document, {
    Field: {
      enter({ arguments: args }) {
        const size = args.find(({ name }) => name.value === "first" || name.value === "last");
        factors.push(factors.at(-1) * ((size && valueFromASTUntyped(size.value, variables)) ?? 1));
        if (size) total += factors.at(-1);
      },
      leave: () => void factors.pop(),
    },
  });
  return total;
}

/** GitHub's quota: so many requests in each window. */
function createQuota({ requests, windowMs }) {
  let [left, resetAt] = [0, 0];
  return () => {
    if (Date.now() >= resetAt) [left, resetAt] = [requests, Date.now() + windowMs];
    const isAllowed = left > 0;
    if (isAllowed) left--;
    const headers = { "x-ratelimit-remaining": left, "x-ratelimit-reset": resetAt / 1000 };
    const errors = [{ type: "RATE_LIMITED", message: "API rate limit exceeded." }];
    return { headers, refusal: isAllowed ? undefined : [200, { errors }, headers] };
  };
}

/** Shopify's bucket: each root costs a point, and points come back at a steady rate. */
function createBucket({ size, restoreRate }) {
  let [level, time] = [size, Date.now()];
  return (cost) => {
    [level, time] = [Math.min(size, level + ((Date.now() - time) / 1000) * restoreRate), Date.now()];
    const isAllowed = cost <= level;
    if (isAllowed) level -= cost;
    const throttleStatus = { maximumAvailable: size, currentlyAvailable: Math.floor(level), restoreRate };
    const extensions = { cost: { requestedQueryCost: cost, throttleStatus } };
    const errors = [{ message: "Throttled", extensions: { code: "THROTTLED" } }];
    return { extensions, refusal: isAllowed ? undefined : [200, { errors, extensions }] };
  };
}

/**
 * `limits` may have `maxRoots`, `maxNodes`, `refusal`, `quota`, `bucket`, `maxConcurrent` and `latencyMs`.
 * `intercept(answer, payload)` stands round each request: it returns `[status, body, headers]`, or "drop".
 */
export async function startLimited(schema, limits = {}, intercept = (answer) => answer()) {
  const {
    maxRoots = Infinity,
    maxNodes = Infinity,
    maxConcurrent = Infinity,
    refusal = REFUSALS.timeout,
  } = limits;
  const takeQuota = limits.quota && createQuota(limits.quota);
  const takePoints = limits.bucket && createBucket(limits.bucket);
  const stats = { requests: 0, throttled: 0, inFlight: 0 };

  async function answer({ query, variables }) {
    if (stats.inFlight > maxConcurrent)
      return throttled([403, { message: SECONDARY }, { "retry-after": 0.05 }]);
    const quota = takeQuota?.();
    if (quota?.refusal) return throttled(quota.refusal);
    if (limits.latencyMs) await setTimeout(limits.latencyMs);
    const document = parse(query);
    const roots = getOperationAST(document).selectionSet.selections.length;
    if (roots > maxRoots || (maxNodes < Infinity && nodesIn(document, variables) > maxNodes))
      return [...refusal, quota?.headers];
    const errors = validate(schema, document);
    if (errors.length) return [200, { errors }, quota?.headers];
    const points = takePoints?.(roots);
    if (points?.refusal) return throttled(points.refusal);
    const result = await execute({ schema, document, variableValues: variables });
    return [200, { ...result, extensions: points?.extensions }, quota?.headers];
  }

  function throttled(reply) {
    stats.throttled++;
    return reply;
  }

  const server = createServer(async (request, response) => {
    const payload = await json(request).catch(() => undefined);
    if (!payload) return response.writeHead(400).end();
    stats.requests++;
    stats.inFlight++;
    const reply = await intercept(() => answer(payload), payload, response);
    stats.inFlight--;
    if (reply === "drop") return request.socket.destroy();
    const [status, body, headers] = reply;
    response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}/graphql`,
    stats,
    stop: () => server.close().closeAllConnections(),
  };
}
