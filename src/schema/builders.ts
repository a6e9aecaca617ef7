// The builders that know a schema. They run the plain builders' stages, with a check against the schema between
// binding and settling.

import { type Bound, bind } from "../builders/bind/bind.js";
import { copyInput } from "../builders/copy.js";
import { type Edit, editInput } from "../builders/edits.js";
import { read } from "../builders/read/read.js";
import type { Tree } from "../builders/read/tree.js";
import { render } from "../builders/render.js";
import { settle } from "../builders/settle/settle.js";
import { expected, type Place } from "../errors/place.js";
import { collectFields } from "../language/collect.js";
import type { Selection } from "../language/nodes.js";
import { checkConfig, keepsResult, runAdapter } from "../payload.js";
import type { Config, OperationKind } from "../types/options.js";
import type { Payload } from "../types/payload.js";
import { fragment } from "../values/markers.js";
import { attachLookup } from "./attached.js";
import { check, declareVariables, dialectFor, writeTypesIntoOptions } from "./check/check.js";
import { checkOverlaps, schemaRule } from "./check/overlap.js";
import {
  createStarReader,
  expandStars,
  readStarAsTypename,
  refuseRootStars,
  type Stars,
  writeStarsIntoOptions,
} from "./check/star.js";
import type { PackedSchema } from "./format.js";
import type { Lookup } from "./lookup.js";
import type { Builders, GeneratedBuilders } from "./types/builders.js";
import type { SchemaTypes } from "./types/schema.js";
import { lookupOfPackedSchema } from "./unpack.js";

/** The spec's "Single Root Field": a subscription has exactly one root field, which is not an introspection field. */
function checkSingleRoot(place: Place, selections: readonly Selection[]): void {
  const roots = [...collectFields(place, selections).values()];
  if (roots.length > 1) expected(place, "one root field, which is all that a subscription may have");
  if (roots[0][0].field.name.startsWith("__"))
    expected(place, "a field of the schema, as a subscription cannot be to introspection");
}

/** Reads and binds the options, with each `"*"` replaced by the fields that the schema gives for it. */
function readAndBind(lookup: Lookup, kind: OperationKind, options: unknown, config: Config): Bound {
  const stars: Stars = new Map();
  const tree = read(kind, options, config, dialectFor(lookup, createStarReader(stars)));
  expandStars(lookup, tree, stars);
  const bound = bind(tree);
  refuseRootStars(bound, stars);
  return bound;
}

function buildChecked(lookup: Lookup, kind: OperationKind, options: unknown, config: Config): Payload {
  const checker = check(lookup, readAndBind(lookup, kind, options, config));
  const bound = declareVariables(checker);
  const operation = settle(bound, (equality) => schemaRule(checker, equality));
  for (const refuse of checker.deferredErrors) refuse();
  checkOverlaps(checker, bound, operation);
  if (kind === "subscription") checkSingleRoot(bound.tree.place, operation.selections);
  return render(operation, config);
}

/**
 * A copy of the options and the config for an adapter, with the schema's variable types, enum values and serialized
 * scalars written in. `"*"` is expanded only for an adapter with `keepsResult`, since any other may move fields to
 * another type.
 */
function inputForAdapter(
  Adapter: unknown,
  lookup: Lookup,
  kind: OperationKind,
  given: [options: unknown, config: Config | null | undefined],
): [options: unknown, config: unknown] {
  const stars: Stars = new Map();
  const readStar = keepsResult(Adapter) ? createStarReader(stars) : readStarAsTypename;
  function makeEdits(bound: Bound, edit: Edit): void {
    refuseRootStars(bound, stars);
    writeTypesIntoOptions(check(lookup, bound), edit);
    writeStarsIntoOptions(stars, edit);
  }
  const expand = (tree: Tree): void => expandStars(lookup, tree, stars);
  return copyInput(...editInput(kind, given, dialectFor(lookup, readStar), makeEdits, expand));
}

/** The builders of a generated module or a loaded schema. `createBuilders` and `loadSchema` each cast the result. */
export function buildersFor(lookup: Lookup): Record<Exclude<keyof Builders<SchemaTypes>, "field">, unknown> {
  const builder =
    (kind: OperationKind) =>
    (options: unknown, config?: Config | null, Adapter?: unknown): unknown =>
      Adapter
        ? runAdapter(kind, ...inputForAdapter(Adapter, lookup, kind, [options, config]), Adapter)
        : buildChecked(lookup, kind, options, checkConfig(kind, config));
  return {
    // A fragment is checked at run time where it is used, with the variables that are in scope there.
    fragment,
    gqlQuery: attachLookup(builder("query"), lookup),
    gqlMutation: builder("mutation"),
    gqlSubscription: builder("subscription"),
  };
}

/**
 * The builders for one schema. Generated modules call this; there is no need to call it yourself.
 *
 * @example
 * export const { gqlQuery, gqlMutation, gqlSubscription } = createBuilders<Schema>({ format: 4, … });
 */
export function createBuilders<S extends SchemaTypes>(schema: PackedSchema): GeneratedBuilders<S> {
  // `field` only has the compiler check its options. At run time they are checked where they are used.
  const field = (_on: string, options: unknown): unknown => options;
  return { ...buildersFor(lookupOfPackedSchema(schema)), field } as GeneratedBuilders<S>;
}
