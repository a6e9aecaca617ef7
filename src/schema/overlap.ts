// The spec's "Field Selection Merging" in full, which takes a schema.
import type { Signature } from "../builders/settle/merged.js";
import { areDistinctFields } from "../builders/settle/roots.js";
import { refuseConflict, signatureOf } from "../builders/settle/siblings.js";
import { deeper, type Place } from "../errors/place.js";
import { append, type Collected, collectFields, createVisits, innerSelections } from "../language/collect.js";
import type { Field, Selection } from "../language/nodes.js";
import type { Checker } from "./checker.js";
import { namedType } from "./lookup.js";

/** The spec's `SameResponseShape()` for one level: lists, nulls, and the type of a leaf. */
function shapeOf({ lookup, fields }: Checker, field: Field): string {
  const type = lookup.isWhole ? (fields.get(field)?.type ?? "") : "";
  return field.selections.length ? type.replace(namedType(type), "{}") : type;
}

/** Roots whose results differ in shape cannot share a key. */
export function signatureWithShape(checker: Checker): Signature {
  return (field) => `${signatureOf(field)} ${shapeOf(checker, field)}`;
}

/** The sets of fields that one object may have to answer together: those of each object type, with those of abstract types. */
function byObjectType({ fields }: Checker, group: readonly Collected[]): Collected[][] {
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

/** Checks a whole operation whose keys are settled. */
export function checkOverlaps(checker: Checker, place: Place, roots: readonly Selection[]): void {
  // Below the roots, reading has noted every set of siblings in which a key may repeat.
  if (checker.bound.doubts.every((doubt) => "args" in doubt) && areDistinctFields(roots)) return;
  function check(spell: Signature, divide: (group: Collected[]) => Collected[][]): void {
    const isFirstVisit = createVisits();
    const visit = (selections: readonly Selection[], level: number): void => {
      for (const [key, group] of collectFields(place, selections)) {
        if (group.length === 1 && !group[0].field.selections.length) continue;
        for (const fields of divide(group).filter(isFirstVisit)) {
          const first = fields.length > 1 ? spell(fields[0].field) : "";
          const odd = fields.slice(1).find(({ field }) => spell(field) !== first);
          if (odd) refuseConflict(odd.field.place, key);
          visit(innerSelections(fields), deeper(place, level));
        }
      }
    };
    visit(roots, -1);
  }
  check(
    (field) => shapeOf(checker, field),
    (group) => [group],
  );
  check(signatureOf, (group) => byObjectType(checker, group));
}
