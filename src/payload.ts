// The public builders. Each hands the call to the user's adapter, or else checks the config and builds the
// payload.
import { buildPayload } from "./builders/operation.js";
import { LABELS } from "./builders/read/read.js";
import { checkNameOperation } from "./builders/settle/operation-name.js";
import { at, expected, inConfig, start } from "./errors/place.js";
import { readKind } from "./language/names.js";
import type {
  AdapterClass,
  ConfigFor,
  ConfigInCall,
  IMutationAdapter,
  IQueryAdapter,
  ISubscriptionAdapter,
  NoConfig,
} from "./types/compat.js";
import type { BuilderConfig, Config, GqlRequest, OperationKind, Roots } from "./types/options.js";
import type { ParamsOf } from "./types/params.js";
import type { Payload } from "./types/payload.js";
import type { Inferred } from "./types/result.js";
import { checkKeys, isArray } from "./values/objects.js";

const CONFIG_KEYS: readonly string[] = [
  "operationName",
  "nameOperation",
  "fragments",
  "variables",
  "keepVariables",
  "directives",
  "pretty",
  "includeOperationName",
  "strict",
  "descriptors",
];

type AdapterConstructor = new (
  options: unknown,
  config: unknown,
) => Record<string, (options?: unknown) => Payload>;

const NO_CONFIG: Config = {};

/** Catches `gqlQuery(options, Adapter)`, which is gql-query-builder's order of arguments. */
function refuseAdapterAsConfig(kind: OperationKind, config: unknown): void {
  if (typeof config === "function")
    expected(inConfig(start(LABELS[kind])), "an object. An adapter comes third");
}

/**
 * Returns the config, after refusing unknown keys. Not for calls with an adapter, which may read keys of its
 * own.
 */
export function checkConfig(kind: OperationKind, config: BuilderConfig | null | undefined): Config {
  if (!config) return NO_CONFIG;
  refuseAdapterAsConfig(kind, config);
  const place = inConfig(start(LABELS[kind]));
  checkKeys(place, config, CONFIG_KEYS);
  checkNameOperation(place, config);
  // Text such as "false" would silently leave end users' input unguarded.
  if (typeof (config.descriptors ?? false) !== "boolean") expected(at(place, "descriptors"), "true or false");
  return config as Config;
}

/** Whether an adapter promises to change no response key, with `static readonly keepsResult = true`. */
export function keepsResult(Adapter: unknown): boolean {
  return (Adapter as { keepsResult?: unknown }).keepsResult === true;
}

/** Constructs `Adapter`, and returns whatever its builder method returns. The options are not checked. */
export function runAdapter(
  kind: OperationKind,
  options: unknown,
  config: unknown,
  Adapter: unknown,
): Payload {
  refuseAdapterAsConfig(kind, config);
  const isList = isArray(options);
  // `queryBuilder` for one root and `queriesBuilder` for a list, and so for mutations and subscriptions.
  const plural = kind === "query" ? "queries" : `${kind}s`;
  const method = `${isList ? plural : kind}Builder`;
  const isClass = typeof Adapter === "function" && !!Adapter.prototype;
  const adapter = isClass ? new (Adapter as AdapterConstructor)(options, config) : undefined;
  if (typeof adapter?.[method] !== "function")
    expected(start(LABELS[kind]), `an adapter class with ${method}()`);
  return isList ? adapter[method](options) : adapter[method]();
}

/**
 * Builds a payload, with `Adapter` if given. The return type omits the type-only keys, so that it fits
 * whichever `Payload<…>` the calling builder promises.
 */
function build(
  kind: OperationKind,
  options: unknown,
  given: BuilderConfig | null | undefined,
  Adapter?: unknown,
): Omit<Payload, "~result" | "~params"> {
  if (Adapter) return runAdapter(kind, options, given, Adapter);
  return buildPayload(kind, options, checkConfig(kind, given));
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
  const C extends ConfigFor<A, true> = NoConfig,
  A extends AdapterClass<IQueryAdapter> | null | undefined = undefined,
>(options: R, config?: C, Adapter?: A): Payload<Inferred<R, C, A>, ParamsOf<R, C>> {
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
  const C extends ConfigFor<A, true> = NoConfig,
  A extends AdapterClass<IMutationAdapter> | null | undefined = undefined,
>(options: R, config?: C, Adapter?: A): Payload<Inferred<R, C, A>, ParamsOf<R, C>> {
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
  const C extends ConfigFor<A, true> = NoConfig,
  A extends AdapterClass<ISubscriptionAdapter> | null | undefined = undefined,
>(options: R, config?: C, Adapter?: A): Payload<Inferred<R, C, A>, ParamsOf<R, C>> {
  return build("subscription", options, config, Adapter);
}

/**
 * Builds a query, mutation or subscription from `{ kind, options, config }`, which is what the converters
 * return.
 *
 * @example
 * gqlPayload({ kind: "query", options: { operation: "count" } });
 */
export function gqlPayload<Result, C extends ConfigInCall<Result> | null | undefined = NoConfig>(
  request: GqlRequest<Roots, C | Config | null | undefined> & { readonly "~result": () => Result },
): Payload<Result>;
// The overload above takes a request converted from a document, and the overload below infers the result from `options`.
// All have the same type parameters, so that a user's wrapper of type `typeof gqlPayload` compiles: see "Overloads" in
// docs/development.md. Hence `R` has no constraint, and `C` is in the request's type above too: without `C` there,
// TypeScript 7 infers too narrow a config for the wrapper's call.
export function gqlPayload<const R, const C extends ConfigInCall<R> | null | undefined = NoConfig>(
  request: GqlRequest<Roots, C> & { options: R },
): Payload<Inferred<R, C, undefined>, ParamsOf<R, C>>;
// The next overload is never chosen. It gives `ReturnType` the result for any `Roots`, which `R` alone would not.
export function gqlPayload<R, C extends ConfigInCall<R> | null | undefined = NoConfig>(
  request: GqlRequest<Roots, C> & { options: R },
): Payload<Inferred<Roots, C, undefined>, ParamsOf<Roots, C>>;
export function gqlPayload(request: GqlRequest<Roots, BuilderConfig | null | undefined>): Payload {
  const place = start("gqlPayload request");
  checkKeys(place, request, ["kind", "options", "config"]);
  const { kind, options, config } = request as GqlRequest;
  return build(readKind(at(place, "kind"), kind), options, config);
}
