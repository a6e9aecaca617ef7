import { editInput } from "../builders/edits.js";
import { buildOperation, buildPayload } from "../builders/operation.js";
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
import { createJsonReader } from "./values.js";

/** An adapter may read config keys of its own. */
type AnyConfig = Config | object | null;

function isEmptyList(value: unknown): boolean {
  return isArray(value) && !value.length;
}

type Adjust = (input: unknown) => unknown;

/** How this entry changes a variable before it is declared. The keys are those of a `Dialect`. */
function createAdjustments(): Record<"declare" | "declareEntry", Adjust> {
  const asJson = createJsonReader();
  // gql-query-builder declares a bare `[]` as a String with no value, and refine's Strapi provider relies on it.
  return { declare: asJson, declareEntry: (input) => (isEmptyList(input) ? undefined : asJson(input)) };
}

function dialectFrom(declareWith: (adjust: Adjust) => Dialect["declare"]): Dialect {
  const adjustments = createAdjustments();
  return { declare: declareWith(adjustments.declare), declareEntry: declareWith(adjustments.declareEntry) };
}

function adjustingDialect(): Dialect {
  return dialectFrom((adjust) => (place, name, input, root) => declare(place, name, adjust(input), root));
}

/** The same changes for a default adapter, which reads the options itself. */
function adjustInput(
  kind: OperationKind,
  options: Roots,
  config: Config | null | undefined,
): [unknown, unknown] {
  const changes = new Map<Place, unknown>();
  const dialect = dialectFrom((adjust) => (place, name, input, root) => {
    const adjusted = adjust(input);
    if (!Object.is(adjusted, input)) changes.set(place, adjusted);
    return declare(place, name, undefined, root);
  });
  return editInput(kind, [options, config], dialect, (_, edit) => {
    for (const [place, value] of changes)
      edit(place, (old) => (markerKind(old) === "variable" ? { ...(old as object), value } : value));
  });
}

/** Version 4 appends `config.fragments` to what any adapter returns. Here, those that it spreads and does not define. */
function appendFragments(
  kind: OperationKind,
  payload: Payload,
  fragments: readonly FragmentDefinition[],
): Payload {
  const tokens = tokensOf(payload.query);
  const namesAfter = (mark: string): string[] =>
    tokens.filter((token, index) => tokens[index - 1] === mark && NAME.test(token));
  const defined = tokens.filter((_, index) => tokens[index - 1] === "fragment" && tokens[index + 1] === "on");
  const wanted = new Set(namesAfter("...").filter((name) => name !== "on" && !defined.includes(name)));
  // Each goes inside a field of its own, since at the root its fields could be aliased.
  // All go under one root, since the roots of a mutation would not share their objects.
  const spreads = [...wanted].map((name, index) => ({ [`f${index}`]: [`...${name}`] }));
  if (!spreads.length) return payload;
  // The adapter has declared the variables, so here they need only resolve to their own names.
  const variables = Object.fromEntries(namesAfter("$").map((name) => [name, undefined]));
  const { selections, standIns } = buildOperation(kind, { all: spreads }, { fragments, variables });
  const layout: Layout = { standIns };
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
  if ((Adapter as { prototype?: { rootOptions?: unknown } }).prototype?.rootOptions)
    return runAdapter(kind, ...adjustInput(kind, options, given), Adapter);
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
 * A constant value as GraphQL text.
 *
 * @example
 * toGraphQLLiteral({ order: rawGraphQL("YEAR"), title: "Emma" }); // {order: YEAR, title: "Emma"}
 */
export function toGraphQLLiteral(value: unknown): string {
  return printValue(readLiteral(start("toGraphQLLiteral value"), value));
}
