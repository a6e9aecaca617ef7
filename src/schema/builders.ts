import { labelOf } from "../builders/operation.js";
import { at, fail, inConfig, start } from "../errors/place.js";
import { isArray, isObject } from "../language/objects.js";
import { build } from "../payload.js";
import type { Config, OperationKind } from "../types/options.js";
import { openScope, typeDirectives } from "./arguments.js";
import type { PackedSchema } from "./format.js";
import { createLookup, type Lookup } from "./lookup.js";
import type { Pass } from "./pass.js";
import { typeEntry, typeFields } from "./selections.js";
import type { Builders } from "./types/builders.js";
import type { SchemaTypes } from "./types/schema.js";
import { use } from "./variables.js";

/** Checks options against the schema, and returns a copy in which every variable has its exact type. */
function withTypes(
  lookup: Lookup,
  kind: OperationKind,
  options: unknown,
  config: Config | null | undefined,
): [unknown, typeof config] {
  const definitions = isArray(config?.fragments) ? config.fragments : [];
  const walk: Pass = {
    label: labelOf(kind),
    spent: 0,
    lookup,
    scopes: [],
    strays: [],
    variables: [],
    configured: new Map(),
    fragments: [...definitions],
    checked: new Map(),
    definitions,
    lookups: 0,
  };
  const place = start(walk);
  const root =
    lookup.type(lookup.roots[kind] ?? "") ?? fail(place, "UNKNOWN_TYPE", `the schema has no ${kind} type.`);
  definitions.forEach((definition, index) => {
    if (!walk.configured.get(definition?.name)?.push(index)) walk.configured.set(definition?.name, [index]);
  });

  const variables = openScope(at(inConfig(place), "variables"), config?.variables);
  const typed = isArray(options) ? typeFields(place, root, options) : typeEntry(place, root, options);
  const directives = typeDirectives(at(inConfig(place), "directives"), config?.directives);

  const byName = new Map(walk.variables.map(([name, pending]) => [name, pending]));
  for (const [name, type] of walk.strays) {
    const pending = byName.get(name);
    if (pending) use(pending, type);
  }
  for (const [, , finish] of walk.variables) finish();
  if (!isObject(config)) return [typed, config];
  return [
    typed,
    {
      ...config,
      variables,
      directives,
      fragments: definitions.length ? walk.fragments : config.fragments,
    } as Config,
  ];
}

/**
 * The three builders for one schema. Generated modules call this; there is no need to call it yourself.
 *
 * @example
 * export const { gqlQuery, gqlMutation, gqlSubscription } = createBuilders<Schema>({ format: 1, … });
 */
export function createBuilders<S extends SchemaTypes>(schema: PackedSchema): Builders<S> {
  const lookup = createLookup(schema);
  const builder =
    (kind: OperationKind) =>
    (options: unknown, config?: Config | null, Adapter?: unknown): unknown =>
      build(kind, ...withTypes(lookup, kind, options, config), Adapter);
  return {
    gqlQuery: builder("query"),
    gqlMutation: builder("mutation"),
    gqlSubscription: builder("subscription"),
  } as Builders<S>;
}
