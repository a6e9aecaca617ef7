// gql-query-builder's functions on top of our builders. They differ from `gqlQuery` and its siblings in the
// order of arguments, in how they read some variables, and in appending fragments to what an adapter returns.
import { editInput } from "../builders/edits.js";
import { buildOperation, buildPayload } from "../builders/operation.js";
import { DEFAULT_DIALECT } from "../builders/read/read.js";
import type { Dialect } from "../builders/read/reader.js";
import { type Place, start } from "../errors/place.js";
import { NAME } from "../language/names.js";
import { type Layout, printDefinitions, printSelections, printValue } from "../language/printer.js";
import { tokensOf } from "../language/tokens.js";
import { checkConfig, runAdapter } from "../payload.js";
import type { AdapterClass, IMutationAdapter, IQueryAdapter, ISubscriptionAdapter } from "../types/compat.js";
import type { Config, FragmentDefinition, OperationKind, Roots } from "../types/options.js";
import type { Payload } from "../types/payload.js";
import { readLiteral } from "../values/literals.js";
import { markerKind } from "../values/markers.js";
import { isArray } from "../values/objects.js";
import { declare } from "../variables/descriptor.js";
import { createNullReplacer } from "./values.js";

/** Any object is accepted as a config, since an adapter may read keys of its own. */
type AnyConfig = Config | object | null;

function isEmptyList(value: unknown): boolean {
  return isArray(value) && !value.length;
}

/** Takes a variable's value or descriptor, and returns what to declare in its place. */
type Adjust = (input: unknown) => unknown;

/**
 * The changes that make variables behave as in gql-query-builder. As in a `Dialect`, `declareEntry` is for an
 * entry of a field's `variables`, and `declare` for every other variable.
 */
function createAdjustments(): Record<"declare" | "declareEntry", Adjust> {
  const replaceWithNulls = createNullReplacer();
  // gql-query-builder declares a bare `[]` as a String with no value, and refine's Strapi provider relies on that.
  return {
    declare: replaceWithNulls,
    declareEntry: (input) => (isEmptyList(input) ? undefined : replaceWithNulls(input)),
  };
}

/** A dialect whose two functions are each made by `declareWith`, from the matching adjustment. */
function dialectFrom(declareWith: (adjust: Adjust) => Dialect["declare"]): Dialect {
  const adjustments = createAdjustments();
  return {
    ...DEFAULT_DIALECT,
    declare: declareWith(adjustments.declare),
    declareEntry: declareWith(adjustments.declareEntry),
  };
}

/** The dialect for a call with no adapter, which adjusts each variable as it is declared. */
function adjustingDialect(): Dialect {
  return dialectFrom((adjust) => (place, name, input, root) => declare(place, name, adjust(input), root));
}

/**
 * Returns `[options, config]` with the variables already adjusted, leaving the caller's objects unchanged. A
 * default adapter needs this because it reads the options itself, and cannot be given a dialect.
 */
function adjustInput(
  kind: OperationKind,
  options: Roots,
  config: Config | null | undefined,
): [unknown, unknown] {
  const changes = new Map<Place, unknown>();
  const dialect = dialectFrom((adjust) => (place, name, input, root) => {
    const adjusted = adjust(input);
    if (!Object.is(adjusted, input)) changes.set(place, adjusted);
    // This pass only finds the variables. Their values are checked when the adapter reads them.
    return declare(place, name, undefined, root);
  });
  return editInput(kind, [options, config], dialect, (_, edit) => {
    for (const [place, value] of changes)
      edit(place, (old) => (markerKind(old) === "variable" ? { ...(old as object), value } : value));
  });
}

/**
 * Appends the definitions from `config.fragments` that an adapter's query spreads and does not define.
 * gql-query-builder 4 appends fragments to what any adapter returns, so its users' adapters leave them out.
 */
function appendFragments(
  kind: OperationKind,
  payload: Payload,
  fragments: readonly FragmentDefinition[],
): Payload {
  const tokens = tokensOf(payload.query);
  const namesAfter = (mark: string): string[] =>
    tokens.filter((token, index) => tokens[index - 1] === mark && NAME.test(token));
  const defined = tokens.filter((_, index) => tokens[index - 1] === "fragment" && tokens[index + 1] === "on");
  const missing = new Set(namesAfter("...").filter((name) => name !== "on" && !defined.includes(name)));
  // The definitions come from a throwaway operation, `{ all { f0 { ...A } f1 { ...B } } }`. Each spread has a field
  // of its own, since at the root a fragment's fields could be aliased. One root holds them all: under separate roots
  // of a mutation, a shared variable with an object value would be renamed.
  const spreads = [...missing].map((name, index) => ({ [`f${index}`]: [`...${name}`] }));
  if (!spreads.length) return payload;
  // The adapter has declared the variables, so here they need only resolve to their own names.
  const variables = Object.fromEntries(namesAfter("$").map((name) => [name, undefined]));
  const { selections, replacements } = buildOperation(kind, { all: spreads }, { fragments, variables });
  const layout: Layout = { replacements };
  // The text is discarded: printing records in `layout` which fragments are spread.
  printSelections(selections, layout);
  return { ...payload, query: payload.query + printDefinitions(layout) };
}

function buildCompatible(
  kind: OperationKind,
  options: Roots,
  Adapter: unknown,
  given: Config | null | undefined,
): Payload {
  if (!Adapter) return buildPayload(kind, options, checkConfig(kind, given), adjustingDialect());
  const extendsDefaultAdapter = (Adapter as { prototype?: { rootOptions?: unknown } }).prototype?.rootOptions;
  if (extendsDefaultAdapter) return runAdapter(kind, ...adjustInput(kind, options, given), Adapter);
  const payload = runAdapter(kind, options, given, Adapter);
  return isArray(given?.fragments) ? appendFragments(kind, payload, given.fragments) : payload;
}

/**
 * `gqlQuery`, with gql-query-builder's order of arguments.
 *
 * @example
 * query({ operation: "books", fields: ["id"] }, null, { operationName: "Books" });
 */
export function query(
  options: Roots,
  adapter?: AdapterClass<IQueryAdapter> | null,
  config?: AnyConfig,
): Payload {
  return buildCompatible("query", options, adapter, config);
}

/** `gqlMutation`, with gql-query-builder's order of arguments. */
export function mutation(
  options: Roots,
  adapter?: AdapterClass<IMutationAdapter> | null,
  config?: AnyConfig,
): Payload {
  return buildCompatible("mutation", options, adapter, config);
}

/** `gqlSubscription`, with gql-query-builder's order of arguments. */
export function subscription(
  options: Roots,
  adapter?: AdapterClass<ISubscriptionAdapter> | null,
  config?: AnyConfig,
): Payload {
  return buildCompatible("subscription", options, adapter, config);
}

/**
 * Prints a value that holds no variables as GraphQL text.
 *
 * @example
 * toGraphQLLiteral({ order: rawGraphQL("YEAR"), title: "Emma" }); // {order: YEAR, title: "Emma"}
 */
export function toGraphQLLiteral(value: unknown): string {
  return printValue(readLiteral(start("toGraphQLLiteral value"), value));
}
