import { buildOperation, labelOf } from "../builders/operation.js";
import { render } from "../builders/render.js";
import { at, inConfig, start } from "../errors/place.js";
import { readLiteral } from "../language/literals.js";
import { isArray } from "../language/objects.js";
import { build } from "../payload.js";
import type { AdapterClass, IMutationAdapter, IQueryAdapter, ISubscriptionAdapter } from "../types/compat.js";
import type { Config, FragmentDefinition, OperationKind, Roots } from "../types/options.js";
import type { Payload } from "../types/payload.js";
import { unsetEmptyLists } from "./empty-lists.js";

/** An adapter may read config keys of its own. */
type AnyConfig = Config | object | null;

/** Version 4 appends `config.fragments` to what any adapter returns. Here, those that it spreads and does not define. */
function appendFragments(
  kind: OperationKind,
  payload: Payload,
  fragments: readonly FragmentDefinition[],
): Payload {
  const namesAfter = (pattern: RegExp): string[] =>
    [...payload.query.matchAll(pattern)].map(([, name]) => name);
  const spread = new Set(namesAfter(/\.\.\.\s*(\w+)/g));
  for (const name of namesAfter(/\bfragment\s+(\w+)\s+on\b/g)) spread.delete(name);
  const roots = fragments
    .filter((definition) => spread.has(definition?.name))
    .map(({ name }) => `...${name}`);
  if (!roots.length) return payload;
  // The adapter has declared the variables, so here they need only resolve to their own names.
  const variables = Object.fromEntries(namesAfter(/\$([_A-Za-z]\w*)/g).map((name) => [name, undefined]));
  // Each goes inside a field of its own, since at the root its fields could be aliased.
  const spreads = roots.map((root, index) => ({ [`f${index}`]: [root] }));
  return {
    ...payload,
    query: render(buildOperation(kind, spreads, { fragments, variables }), () => payload.query).query,
  };
}

function buildCompatible(
  kind: OperationKind,
  options: Roots,
  Adapter: unknown,
  config: Config | null | undefined,
): Payload {
  const fragments = config?.fragments;
  if (Adapter && !(Adapter as { prototype?: { rootOptions?: unknown } }).prototype?.rootOptions) {
    const payload = build(kind, options, config, Adapter);
    return isArray(fragments) ? appendFragments(kind, payload, fragments) : payload;
  }
  const place = start({ label: labelOf(kind), spent: 0 });
  const own = fragments && {
    ...config,
    fragments: unsetEmptyLists(at(inConfig(place), "fragments"), fragments) as typeof fragments,
  };
  return build(kind, unsetEmptyLists(place, options), own || config, Adapter);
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
  return readLiteral(start({ label: "toGraphQLLiteral value", spent: 0 }), value);
}
