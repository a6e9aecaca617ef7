// What a schema adds to the spec's "Field Selection Merging".

import type { Bound } from "../builders/settle/bind.js";
import {
  createConflictFinder,
  type Group,
  type Rule,
  refuseConflict,
  signatureOf,
} from "../builders/settle/merging.js";
import { areDistinctFields } from "../builders/settle/roots.js";
import { append, type Collected } from "../language/collect.js";
import type { Field, Selection } from "../language/nodes.js";
import { type Registry, register } from "../variables/registry.js";
import type { Checker } from "./checker.js";
import { namedType } from "./lookup.js";

/** The spec's `SameResponseShape()` for one level: lists, nulls, and the type of a leaf. */
function shapeOf({ lookup, fields }: Checker, field: Field): string {
  const type = lookup.isWhole ? (fields.get(field)?.type ?? "") : "";
  return field.selections.length ? type.replace(namedType(type), "{}") : type;
}

/** The sets of fields that one object may have to answer together: those of each object type, with those of abstract types. */
function byObjectType({ fields }: Checker, group: Group): Group[] {
  const common: Collected[] = [];
  const byType = new Map<string, Collected[]>();
  for (const each of group) {
    const parent = fields.get(each.field)?.parent;
    if (parent?.kind === "abstract") common.push(each);
    // Aliased roots and introspection have no entry, and neither has a choice of types.
    else append(byType, parent?.name ?? "", each);
  }
  return byType.size ? [...byType.values()].map((own) => [...own, ...common]) : [common];
}

/** Fields that one object may answer together must agree in name, arguments and shape. */
export function schemaRule(checker: Checker, equals: Registry): Rule {
  return {
    signatureOf: (field) => `${signatureOf(field, equals)} ${shapeOf(checker, field)}`,
    divide: (group) => byObjectType(checker, group),
    standIns: equals.standIns,
  };
}

/** Checks a whole operation whose keys are settled. Any two fields under one key must agree in shape. */
export function checkOverlaps(checker: Checker, bound: Bound, roots: readonly Selection[]): void {
  // Below the roots, reading has noted every set of siblings in which a key may repeat.
  if (bound.siblings.every((each) => "args" in each) && areDistinctFields(roots)) return;
  const whole = schemaRule(checker, register(bound));
  const shape: Rule = {
    ...whole,
    signatureOf: (field) => shapeOf(checker, field),
    divide: (group) => [group],
  };
  for (const rule of [shape, whole]) {
    const conflict = createConflictFinder(rule)(bound.tree.place, roots);
    if (conflict) refuseConflict(conflict.place, conflict);
  }
}
