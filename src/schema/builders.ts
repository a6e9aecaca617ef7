import { editInput } from "../builders/edits.js";
import { read } from "../builders/read/read.js";
import { render } from "../builders/render.js";
import { bind } from "../builders/settle/bind.js";
import { settle } from "../builders/settle/settle.js";
import { expected } from "../errors/place.js";
import { collectFields } from "../language/collect.js";
import { checkConfig, runAdapter } from "../payload.js";
import type { Config, OperationKind } from "../types/options.js";
import type { Payload } from "../types/payload.js";
import { fragment } from "../values/markers.js";
import { check, editTypesIn, TYPED, typeVariables } from "./check.js";
import type { PackedSchema } from "./format.js";
import { createLookup, type Lookup } from "./lookup.js";
import { checkOverlaps, signatureWithShape } from "./overlap.js";
import type { Builders } from "./types/builders.js";
import type { SchemaTypes } from "./types/schema.js";

function buildChecked(lookup: Lookup, kind: OperationKind, options: unknown, config: Config): Payload {
  const bound = bind(read(kind, options, config, TYPED));
  const checker = check(lookup, bound);
  typeVariables(checker);
  const operation = settle(bound, signatureWithShape(checker));
  for (const refuse of checker.faults) refuse();
  const { place } = bound.tree;
  checkOverlaps(checker, place, operation.selections);
  if (kind === "subscription" && collectFields(place, operation.selections).size > 1)
    expected(place, "one root field, which is all that a subscription may have");
  return render(operation, config);
}

/**
 * The builders for one schema. Generated modules call this; there is no need to call it yourself.
 *
 * @example
 * export const { gqlQuery, gqlMutation, gqlSubscription } = createBuilders<Schema>({ format: 3, … });
 */
export function createBuilders<S extends SchemaTypes>(schema: PackedSchema): Builders<S> {
  const lookup = createLookup(schema);
  const builder =
    (kind: OperationKind) =>
    (options: unknown, config?: Config | null, Adapter?: unknown): unknown => {
      if (!Adapter) return buildChecked(lookup, kind, options, checkConfig(kind, config));
      const typed = editInput(kind, [options, config], TYPED, (bound, edit) =>
        editTypesIn(check(lookup, bound), edit),
      );
      return runAdapter(kind, ...typed, Adapter);
    };
  return {
    // It is checked at run time where it is used, with the variables that are in scope there.
    fragment,
    gqlQuery: builder("query"),
    gqlMutation: builder("mutation"),
    gqlSubscription: builder("subscription"),
  } as Builders<S>;
}
