import { buildOperation, labelOf } from "./builders/operation.js";
import { render } from "./builders/render.js";
import { at, expected, inConfig, start } from "./errors/place.js";
import { readKind } from "./language/names.js";
import { checkKeys, isArray } from "./language/objects.js";
import type { AdapterClass, IMutationAdapter, IQueryAdapter, ISubscriptionAdapter } from "./types/compat.js";
import type { Config, GqlRequest, OperationKind, Roots } from "./types/options.js";
import type { Payload } from "./types/payload.js";
import type { Inferred } from "./types/result.js";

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

/** What the three builders share. */
export function build(
  kind: OperationKind,
  options: unknown,
  config: Config | null | undefined,
  Adapter?: unknown,
): Omit<Payload, "~result"> {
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

/**
 * Builds one query from one operation or a list of them.
 *
 * @example
 * gqlQuery({ operation: "book", variables: { id: 1 }, fields: ["title"] });
 * // { query: "query ($id: Int) { book (id: $id) { title } }", variables: { id: 1 } }
 */
export function gqlQuery<
  const R extends Roots,
  const C extends Config | null | undefined = undefined,
  A extends AdapterClass<IQueryAdapter> | null | undefined = undefined,
>(options: R, config?: C, Adapter?: A): Payload<Inferred<R, C, A>> {
  return build("query", options, config, Adapter);
}

/**
 * Builds one mutation from one operation or a list of them.
 *
 * @example
 * gqlMutation([1, 2].map((id) => ({ operation: "restock", variables: { id } })));
 * // Both run, in order, and answer as `restock` and `restock_2`.
 */
export function gqlMutation<
  const R extends Roots,
  const C extends Config | null | undefined = undefined,
  A extends AdapterClass<IMutationAdapter> | null | undefined = undefined,
>(options: R, config?: C, Adapter?: A): Payload<Inferred<R, C, A>> {
  return build("mutation", options, config, Adapter);
}

/**
 * Builds one subscription from one operation or a list of them.
 *
 * @example
 * wsClient.iterate(gqlSubscription({ operation: "shopChanged", fields: ["city"] }));
 */
export function gqlSubscription<
  const R extends Roots,
  const C extends Config | null | undefined = undefined,
  A extends AdapterClass<ISubscriptionAdapter> | null | undefined = undefined,
>(options: R, config?: C, Adapter?: A): Payload<Inferred<R, C, A>> {
  return build("subscription", options, config, Adapter);
}

/**
 * As the three builders, with the kind as data. It takes what the converters return.
 *
 * @example
 * gqlPayload({ kind: "query", options: { operation: "count" } });
 */
export function gqlPayload<const R extends Roots, const C extends Config | null | undefined = undefined>(
  request: GqlRequest<R, C>,
): Payload<Inferred<R, C, undefined>> {
  const place = start({ label: "gqlPayload request", spent: 0 });
  checkKeys(place, request, ["kind", "options", "config"]);
  const { kind, options, config } = request as GqlRequest;
  return build(readKind(at(place, "kind"), kind), options, config);
}
