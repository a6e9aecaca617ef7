// The stage between binding and settling: checks an operation against a schema, and gives each variable its type.

import type { Bound } from "../../builders/bind/bind.js";
import type { Edit } from "../../builders/edits.js";
import { readEntry } from "../../builders/read/entries.js";
import { orElse } from "../../builders/read/lenient.js";
import type { Dialect } from "../../builders/read/reader.js";
import { at, fail, type Place, spend } from "../../errors/place.js";
import type { Descriptor } from "../../types/options.js";
import { AS_ARGS, toData } from "../../values/data.js";
import { readLiteral } from "../../values/literals.js";
import { markerKind } from "../../values/markers.js";
import { type Declaration, declaration } from "../../variables/declaration.js";
import { declare } from "../../variables/descriptor.js";
import { redeclare } from "../../variables/lists.js";
import { type Lookup, namedType } from "../lookup.js";
import { refuseUnknownName } from "../suggest.js";
import { Checker } from "./checker.js";
import { checkRemainingFragments, checkSelections } from "./selections.js";
import type { StarReader } from "./star.js";
import { checkDirectives, checkValue } from "./values.js";
import { descriptorToSend } from "./variables.js";

/**
 * Makes a variable that has no type yet, and whose `value` is the caller's input, unread. Only the schema can tell
 * whether `{ type: "a", value: 1 }` is data or a descriptor, so `declareVariables` reads the input after the
 * check.
 */
function declareLater(place: Place, name: string, input: unknown, root?: number): Declaration {
  // A checked variable takes several times the memory of a selection, so it counts for more towards the size
  // limit.
  spend(place, 6);
  return declaration(place, name, "", input, root);
}

/** Reads options for `check`: variables stay untyped, and every leaf gets its own place for error messages. */
export function dialectFor({ scalars }: Lookup, readStar: StarReader): Dialect {
  return {
    declare: declareLater,
    declareEntry: declareLater,
    locatesLeaves: true,
    // Under `config.strict`, "*" is refused like any other text that is not a name.
    readEntry: (reader, list, index, entry, entries) =>
      entry === "*" && entries && !reader.config.strict
        ? readStar(list, index as number, entries)
        : readEntry(reader, list, index, entry),
    readLiteral: scalars?.readLiteral,
  };
}

/** Checks every field, fragment and directive of an operation, and returns what was found. */
export function check(lookup: Lookup, bound: Bound): Checker {
  const { kind, place } = bound.tree;
  const root =
    lookup.type(lookup.roots[kind] ?? "") ?? fail(place, "UNKNOWN_TYPE", `the schema has no ${kind} type.`);
  const checker = new Checker(lookup, bound);
  checkSelections(checker, root, bound.selections);
  checkRemainingFragments(checker);
  checkDirectives(checker, bound.directives, kind.toUpperCase());
  return checker;
}

/** Returns the operation with each variable of `declareLater` replaced by a real declaration, typed by the schema. */
export function declareVariables(checker: Checker): Bound {
  const { lookup, bound, variableTypes } = checker;
  const unused = new Set(bound.unused);
  return redeclare(bound, (untyped) => {
    const { place, root } = untyped;
    const variable = declare(place, untyped.name, descriptorToSend(checker, untyped) ?? untyped.value, root);
    const name = namedType(variable.type);
    // A used variable that the schema gave no type keeps the type that the caller wrote, which must exist.
    if (name && !unused.has(untyped) && !variableTypes.has(untyped) && !lookup.type(name))
      checker.deferredErrors.push(() =>
        refuseUnknownName(place, "UNKNOWN_TYPE", "the schema has no type", name, lookup.typeNames()),
      );
    const defaultValue =
      variable.defaultValue &&
      checkValue(checker, at(place, "default"), variable.defaultValue, variable.type);
    checkDirectives(checker, variable.directives, "VARIABLE_DEFINITION");
    return defaultValue ? { ...variable, defaultValue } : variable;
  });
}

/** Marks the enum values in a descriptor's default: for an enum type, `"YEAR"` becomes `enumValue("YEAR")`. */
function withEnumsInDefault(checker: Checker, { place }: Declaration, descriptor: Descriptor): Descriptor {
  if (descriptor.default === undefined) return descriptor;
  const apart = new Checker(checker.lookup, checker.bound);
  const here = at(place, "default");
  const type = `${descriptor.type}`.split(" ")[0];
  const value = checkValue(apart, here, readLiteral(here, descriptor.default), type);
  return apart.rewritten.length ? { ...descriptor, default: toData(here, value, AS_ARGS) } : descriptor;
}

/** Writes what the check found back into a copy of the options, for an adapter. */
export function writeTypesIntoOptions(checker: Checker, edit: Edit): void {
  for (const { place, value } of checker.rewritten) edit(place, () => value);
  // The adapter may use a variable of the config that the options do not, so each of those is serialized too.
  const { variables, tree } = checker.bound;
  const configured = (checker.lookup.scalars && tree.configVariables?.values()) ?? [];
  const unused = [...configured].flatMap((read) => orElse<Declaration | []>(read, []));
  for (const variable of new Set([...variables, ...unused])) {
    const found = descriptorToSend(checker, variable);
    if (!found) continue;
    const descriptor = withEnumsInDefault(checker, variable, found);
    edit(variable.place, (old) =>
      markerKind(old) === "variable" ? { ...(old as object), value: descriptor } : descriptor,
    );
  }
}
