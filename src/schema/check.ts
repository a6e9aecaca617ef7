// The stage between binding and settling: checks an operation against a schema, and gives each variable its type.

import type { Edit } from "../builders/edits.js";
import type { Dialect } from "../builders/read/reader.js";
import type { Bound } from "../builders/settle/bind.js";
import { at, fail, type Place, spend } from "../errors/place.js";
import type { Descriptor } from "../types/options.js";
import { AS_ARGS, toData } from "../values/data.js";
import { readLiteral } from "../values/literals.js";
import { enumValue, markerKind } from "../values/markers.js";
import { type Declaration, declaration } from "../variables/declaration.js";
import { declare } from "../variables/descriptor.js";
import { redeclare } from "../variables/lists.js";
import type { Checker } from "./checker.js";
import { type Lookup, namedType } from "./lookup.js";
import { checkOtherFragments, checkSelections } from "./selections.js";
import { unknownName } from "./suggest.js";
import { checkDirectives, checkValue } from "./values.js";
import { descriptorOf } from "./variables.js";

/** Until its uses are known, a variable holds the caller's input as its value, since that may be data or a descriptor. */
function declareLater(place: Place, name: string, input: unknown, root?: number): Declaration {
  // What the check notes about a variable takes several times the memory of a selection.
  spend(place, 6);
  return declaration(place, name, "", input, root);
}

export const TYPED: Dialect = { declare: declareLater, declareEntry: declareLater, locatesLeaves: true };

export function check(lookup: Lookup, bound: Bound): Checker {
  const { kind, place } = bound.tree;
  const root =
    lookup.type(lookup.roots[kind] ?? "") ?? fail(place, "UNKNOWN_TYPE", `the schema has no ${kind} type.`);
  const checker: Checker = {
    lookup,
    bound,
    faults: [],
    wanted: new Map(),
    passed: new Set(),
    described: new Set(),
    enums: [],
    fields: new Map(),
    fragments: new Set(),
  };
  checkSelections(checker, root, bound.selections);
  checkOtherFragments(checker);
  checkDirectives(checker, bound.directives, kind.toUpperCase());
  return checker;
}

/** Reads each variable's input, now that its type is known. */
export function typeVariables(checker: Checker): Bound {
  const { lookup, bound, wanted } = checker;
  const unused = new Set(bound.unused);
  return redeclare(bound, (untyped) => {
    const { place, root } = untyped;
    const variable = declare(place, untyped.name, descriptorOf(checker, untyped) ?? untyped.value, root);
    const name = namedType(variable.type);
    if (name && !unused.has(untyped) && !wanted.has(untyped) && !lookup.type(name))
      checker.faults.push(() =>
        unknownName(place, "UNKNOWN_TYPE", "the schema has no type", name, lookup.typeNames()),
      );
    const defaultValue =
      variable.defaultValue &&
      checkValue(checker, at(place, "default"), variable.defaultValue, variable.type);
    checkDirectives(checker, variable.directives, "VARIABLE_DEFINITION");
    return defaultValue ? { ...variable, defaultValue } : variable;
  });
}

function withEnumsInDefault(checker: Checker, { place }: Declaration, descriptor: Descriptor): Descriptor {
  if (descriptor.default === undefined) return descriptor;
  const enums: Checker["enums"] = [];
  const here = at(place, "default");
  const type = `${descriptor.type}`.split(" ")[0];
  const value = checkValue({ ...checker, enums }, here, readLiteral(here, descriptor.default), type);
  return enums.length ? { ...descriptor, default: toData(here, value, AS_ARGS) } : descriptor;
}

/** Writes what the check found back into a copy of the options, for an adapter. */
export function editTypesIn(checker: Checker, edit: Edit): void {
  for (const { place, name } of checker.enums) edit(place, () => enumValue(name));
  for (const variable of checker.bound.variables) {
    const found = descriptorOf(checker, variable);
    if (!found) continue;
    const descriptor = withEnumsInDefault(checker, variable, found);
    edit(variable.place, (old) =>
      markerKind(old) === "variable" ? { ...(old as object), value: descriptor } : descriptor,
    );
  }
}
