// What a schema adds to the spec's "Field Selection Merging".

import type { Bound } from "../../builders/bind/bind.js";
import {
  createConflictFinder,
  type FieldGroup,
  type MergeRule,
  refuseConflict,
  signatureOf,
} from "../../builders/settle/merging.js";
import { areDistinctFields } from "../../builders/settle/root-keys.js";
import type { SettledOperation } from "../../builders/settle/settle.js";
import { append, type Collected } from "../../language/collect.js";
import type { Field } from "../../language/nodes.js";
import type { Equality } from "../../variables/registry.js";
import { namedType } from "../lookup.js";
import type { Checker } from "./checker.js";

/**
 * Text that is equal for two fields if they pass the spec's `SameResponseShape()` at their own level. A leaf keeps
 * its type, as in `Int!`. A field with subfields keeps only its lists and nulls: `[Book!]` gives `[{}!]`.
 */
function shapeOf({ lookup, fields }: Checker, field: Field): string {
  const type = lookup.hasFullDetail ? (fields.get(field)?.type ?? "") : "";
  return field.selections.length ? type.replace(namedType(type), "{}") : type;
}

/**
 * Splits fields that share a response key into the sets that could apply to the same object. A field on an
 * interface or a union joins every set: fields on `Book`, `Shop` and `Node` give `[Book, Node]` and `[Shop,
 * Node]`.
 */
function byObjectType({ fields }: Checker, group: FieldGroup): FieldGroup[] {
  const onAbstractTypes: Collected[] = [];
  const byType = new Map<string, Collected[]>();
  for (const each of group) {
    const parent = fields.get(each.field)?.parent;
    if (parent?.kind === "abstract") onAbstractTypes.push(each);
    // The checker has no entry for roots that were given an alias (`book_2`), nor for fields inside introspection.
    // Such fields have one possible parent, here `""`.
    else append(byType, parent?.name ?? "", each);
  }
  return byType.size ? [...byType.values()].map((own) => [...own, ...onAbstractTypes]) : [onAbstractTypes];
}

/**
 * The rule that fields with one response key agree in name, arguments and shape, if they could apply to one
 * object.
 */
export function schemaRule(checker: Checker, equality: Equality): MergeRule {
  return {
    signatureOf: (field) => `${signatureOf(field, equality)} ${shapeOf(checker, field)}`,
    divide: (group) => byObjectType(checker, group),
    replacements: equality.replacements,
  };
}

/**
 * Refuses conflicting fields anywhere in an operation, after the roots have their final response keys. Two fields
 * with one key must agree in shape even on different object types, and otherwise must follow `schemaRule`.
 */
export function checkOverlaps(checker: Checker, bound: Bound, operation: SettledOperation): void {
  const { selections: roots, mergeRule: whole } = operation;
  // `bound.siblings` lists the argument lists and selection sets in which a name may repeat. If no selection set
  // is listed and the roots differ, no two fields share a key.
  if (bound.siblings.every((each) => "args" in each) && areDistinctFields(roots)) return;
  const shape: MergeRule = {
    ...whole,
    signatureOf: (field) => shapeOf(checker, field),
    divide: (group) => [group],
  };
  for (const rule of [shape, whole]) {
    const conflict = createConflictFinder(rule)(bound.tree.place, [operation]);
    if (conflict) refuseConflict(conflict[1].field.place, conflict);
  }
}
