import { buildOperation, labelOf } from "./builders/operation.js";
import { render } from "./builders/render.js";
import { at, expected, inConfig, start } from "./errors/place.js";
import { checkKeys, isArray } from "./language/objects.js";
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

type Constructor = new (options: unknown, config: unknown) => Record<string, (options?: unknown) => Payload>;

const NO_CONFIG: Config = {};

function build(
  kind: OperationKind,
  options: unknown,
  config: Config | null | undefined,
  Adapter?: unknown,
): Payload {
  if (!config && !Adapter) return render(buildOperation(kind, options, NO_CONFIG));
  const place = start({ label: labelOf(kind), spent: 0 });
  if (typeof config === "function") expected(inConfig(place), "an object. An adapter comes third");
  if (!Adapter) {
    // Only here, since an adapter may have config keys of its own.
    checkKeys(inConfig(place), config, CONFIG_KEYS);
    return render(buildOperation(kind, options, config));
  }
  const isList = isArray(options);
  const method = `${isList ? `${kind.replace("y", "ie")}s` : kind}Builder`;
  const adapter =
    typeof Adapter === "function" && Adapter.prototype && new (Adapter as Constructor)(options, config);
  if (typeof adapter?.[method] !== "function") expected(place, `an adapter class with ${method}()`);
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
  const place = start({ label: "gqlPayload request", spent: 0 });
  checkKeys(place, request, ["kind", "options", "config"]);
  const { kind, options, config } = request;
  if (kind !== "query" && kind !== "mutation" && kind !== "subscription") {
    expected(at(place, "kind"), '"query", "mutation" or "subscription"');
  }
  return build(kind, options, config);
}
