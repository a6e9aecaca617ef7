import { buildOperation, LABELS } from "./builders/operation.js";
import { render } from "./builders/render.js";
import { at, expected, startWalk } from "./errors/place.js";
import { checkKeys, isObject, isSkipped } from "./language/objects.js";
import type { AdapterClass, IMutationAdapter, IQueryAdapter, ISubscriptionAdapter } from "./types/compat.js";
import type { Config, GqlRequest, OperationKind, Roots } from "./types/options.js";
import type { Payload } from "./types/payload.js";

const CONFIG_KEYS: readonly string[] = [
  "operationName",
  "fragments",
  "variables",
  "directives",
  "pretty",
  "includeOperationName",
  "strict",
];

const NO_CONFIG: Config = {};

function build(
  kind: OperationKind,
  options: unknown,
  config: Config | null | undefined,
  Adapter?: unknown,
): Payload {
  if (!isSkipped(config)) {
    const place = at(startWalk(LABELS[kind]), ["config"]);
    if (!isObject(config)) expected(place, "an object. An adapter comes third");
    // An adapter may have config keys of its own.
    if (!Adapter) checkKeys(place, config, CONFIG_KEYS);
  }
  if (Adapter) return adapt(kind, options, config, Adapter);
  return render(buildOperation(kind, options, config || NO_CONFIG), config || NO_CONFIG);
}

function adapt(kind: OperationKind, options: unknown, config: unknown, Adapter: unknown): Payload {
  const isList = Array.isArray(options);
  const method = `${isList ? `${kind.replace("y", "ie")}s` : kind}Builder`;
  const isClass = typeof Adapter === "function" && Adapter.prototype;
  const adapter = isClass ? Reflect.construct(Adapter, [options, config]) : undefined;
  if (typeof adapter?.[method] !== "function")
    expected(at(startWalk(LABELS[kind]), ["adapter"]), `a class with ${method}()`);
  return isList ? adapter[method](options) : adapter[method]();
}

export function gqlQuery(
  options: Roots,
  config?: Config | null,
  Adapter?: AdapterClass<IQueryAdapter> | null,
): Payload {
  return build("query", options, config, Adapter);
}
export function gqlMutation(
  options: Roots,
  config?: Config | null,
  Adapter?: AdapterClass<IMutationAdapter> | null,
): Payload {
  return build("mutation", options, config, Adapter);
}
export function gqlSubscription(
  options: Roots,
  config?: Config | null,
  Adapter?: AdapterClass<ISubscriptionAdapter> | null,
): Payload {
  return build("subscription", options, config, Adapter);
}
export function gqlPayload(request: GqlRequest): Payload {
  const place = startWalk("gqlPayload request");
  checkKeys(place, request, ["kind", "options", "config"]);
  const { kind, options, config } = request;
  if (kind !== "query" && kind !== "mutation" && kind !== "subscription") {
    expected(at(place, "kind"), '"query", "mutation" or "subscription"');
  }
  return build(kind, options, config);
}
