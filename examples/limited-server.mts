// A loopback server with the limits that GitHub and Shopify document, and their answers when one is passed.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import {
  type DocumentNode,
  execute,
  type GraphQLError,
  type GraphQLSchema,
  getOperationAST,
  parse,
  validate,
  valueFromASTUntyped,
  visit,
} from "graphql";

type ReplyHeaders = Record<string, number>;
type Reply = [status: number, body: unknown, headers?: ReplyHeaders];

interface Body {
  query: string;
  variables?: Record<string, unknown>;
}

export interface Limits {
  /** Above either of these, a request gets `refusal`. */
  maxRoots?: number;
  maxNodes?: number;
  refusal?: Reply;
  quota?: { requests: number; windowMs: number };
  bucket?: { size: number; restoreRate: number };
  maxConcurrent?: number;
  latencyMs?: number;
}

/** Stands round each request, and may answer in its stead or drop the connection. */
type Intercept = (answer: () => Promise<Reply>, payload: Body) => Promise<Reply | "drop"> | Reply | "drop";

interface LimitedServer {
  readonly url: string;
  readonly stats: { requests: number; throttled: number; inFlight: number };
  stop(): void;
}

const SECONDARY = "You have exceeded a secondary rate limit. Please wait a few minutes before you try again.";

/** How servers refuse a request for its size. */
export const REFUSALS: Record<"timeout" | "nodes" | "cost" | "unexplained", Reply> = {
  timeout: [502, { data: null, errors: [{ message: "This may be the result of a timeout." }] }],
  nodes: [
    200,
    {
      errors: [
        {
          type: "MAX_NODE_LIMIT_EXCEEDED",
          message:
            "This query requests up to 505,050 possible nodes which exceeds the maximum limit of 500,000.",
        },
      ],
    },
  ],
  cost: [
    200,
    {
      errors: [
        {
          message: "Query cost is 1066, which exceeds the single query max cost limit (1000).",
          extensions: { code: "MAX_COST_EXCEEDED" },
        },
      ],
    },
  ],
  unexplained: [400, { errors: [{ message: "Request refused." }] }],
};

/** GitHub's count: each connection multiplies those inside it. */
function nodesIn(document: DocumentNode, variables: Body["variables"]): number {
  const factors = [1];
  let total = 0;
  visit(document, {
    Field: {
      enter({ arguments: args }) {
        const size = args?.find(({ name }) => name.value === "first" || name.value === "last");
        const factor =
          factors[factors.length - 1] * Number((size && valueFromASTUntyped(size.value, variables)) ?? 1);
        factors.push(factor);
        if (size) total += factor;
      },
      leave: () => void factors.pop(),
    },
  });
  return total;
}

/** GitHub's quota: so many requests in each window. */
function createQuota({
  requests,
  windowMs,
}: Required<Limits>["quota"]): () => { headers: ReplyHeaders; refusal?: Reply } {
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
function createBucket({
  size,
  restoreRate,
}: Required<Limits>["bucket"]): (cost: number) => { extensions: object; refusal?: Reply } {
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

export async function startLimited(
  schema: GraphQLSchema,
  limits: Limits = {},
  intercept: Intercept = (answer) => answer(),
): Promise<LimitedServer> {
  const {
    maxRoots = Infinity,
    maxNodes = Infinity,
    maxConcurrent = Infinity,
    refusal = REFUSALS.timeout,
  } = limits;
  const takeQuota = limits.quota && createQuota(limits.quota);
  const takePoints = limits.bucket && createBucket(limits.bucket);
  const stats = { requests: 0, throttled: 0, inFlight: 0 };

  const checked = new Map<string, { document: DocumentNode; errors: readonly GraphQLError[] }>();

  /** Parses and validates each text once, as real servers do. */
  function check(query: string): { document: DocumentNode; errors: readonly GraphQLError[] } {
    const known = checked.get(query);
    if (known) return known;
    const document = parse(query);
    const result = { document, errors: validate(schema, document) };
    if (checked.size > 500) checked.clear();
    checked.set(query, result);
    return result;
  }

  async function answer({ query, variables }: Body): Promise<Reply> {
    if (stats.inFlight > maxConcurrent)
      return throttled([403, { message: SECONDARY }, { "retry-after": 0.05 }]);
    const quota = takeQuota?.();
    if (quota?.refusal) return throttled(quota.refusal);
    if (limits.latencyMs) await setTimeout(limits.latencyMs);
    const { document, errors } = check(query);
    const roots = getOperationAST(document)?.selectionSet.selections.length ?? 0;
    if (roots > maxRoots || (maxNodes < Infinity && nodesIn(document, variables) > maxNodes))
      return [refusal[0], refusal[1], quota?.headers];
    if (errors.length) return [200, { errors }, quota?.headers];
    const points = takePoints?.(roots);
    if (points?.refusal) return throttled(points.refusal);
    const result = await execute({ schema, document, variableValues: variables });
    return [200, { ...result, extensions: points?.extensions }, quota?.headers];
  }

  function throttled(reply: Reply): Reply {
    stats.throttled++;
    return reply;
  }

  const server = createServer(async (request, response) => {
    const payload = (await json(request).catch(() => undefined)) as Body | undefined;
    if (!payload) return response.writeHead(400).end();
    stats.requests++;
    stats.inFlight++;
    const reply = await intercept(() => answer(payload), payload);
    stats.inFlight--;
    if (reply === "drop") return request.socket.destroy();
    const [status, body, headers] = reply;
    response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`,
    stats,
    stop: () => server.close().closeAllConnections(),
  };
}
