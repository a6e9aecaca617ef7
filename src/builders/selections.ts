import { at, below, expected, spend } from "../errors/place.js";
import { readDirectives, readPairs } from "../language/literals.js";
import { markerKind } from "../language/markers.js";
import { readName } from "../language/names.js";
import { isSpread, join, NONE, type Selection, selection, spreadOf } from "../language/nodes.js";
import { checkKeys, type Dictionary, isArray, isObject, isSkipped, keysOf } from "../language/objects.js";
import type { Options } from "../types/options.js";
import { readDeclaration } from "../variables/descriptor.js";
import { register } from "../variables/registry.js";
import type { BuildPlace, Scope } from "./build.js";
import { checkSiblings, sortArguments } from "./conflicts.js";
import { findFragment, type Reader, readFragment, requireFields } from "./fragments.js";
import { readHead, readOperation } from "./head.js";
import { resolveVariable } from "./references.js";
import { knownLeaf, readText } from "./text.js";

const OPTION_KEYS: readonly string[] = [
  "operation",
  "fields",
  "variables",
  "args",
  "directives",
  "inlineFragment",
  "fragment",
  "namedFragment",
];

export const READER: Reader = {
  variable: resolveVariable,
  spread: (place, name) => findFragment(place, name, READER),
  check: checkSiblings,
  fields: readFields,
};

/**
 * Tells options from `{ key: [entries] }`, where a field may well be called `operation`.
 * A root with `fields` is taken for options that lack their `operation`.
 */
export function isOptions(entry: object, isRoot: boolean): entry is Options {
  return "operation" in entry ? !isArray(entry.operation) : isRoot && "fields" in entry && !markerKind(entry);
}

export function readEntries(place: BuildPlace, entries: unknown): Selection[] {
  if (!isArray(entries)) expected(place, "a list");
  spend(place, entries.length);
  const selections: Selection[] = [];
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index];
    const leaf = typeof entry === "string" && knownLeaf(place, entry);
    if (leaf) selections.push(leaf);
    else readEntry(at(place, index), entry, selections);
  }
  return selections;
}

function readFields(owner: BuildPlace, entries: unknown, step?: string): readonly Selection[] {
  const place = below(owner, step);
  const selections = readEntries(place, entries);
  checkSiblings(place, selections);
  return selections;
}

/** Adds what one entry selects to `selections`, and returns them. */
export function readEntry(place: BuildPlace, entry: unknown, selections: Selection[]): Selection[] {
  if (typeof entry === "string") {
    for (const node of readText(place, entry, READER)) selections.push(node);
  } else if (!isObject(entry)) {
    if (!isSkipped(entry)) expected(place, "a name, text, options or { key: [fields] }");
  } else if (isOptions(entry, !place.depth)) {
    selections.push(readOptions(place, entry));
  } else if (markerKind(entry)) {
    selections.push(spreadOf(readFragment(place, entry, READER)));
  } else {
    for (const key of keysOf(place, entry)) {
      const here = at(place, key);
      if (!isSkipped(entry[key]))
        selections.push(complete(here, readHead(here, key, READER), "", "", readFields(here, entry[key])));
    }
  }
  return selections;
}

function readOptions(place: BuildPlace, options: Options): Selection {
  checkKeys(place, options, OPTION_KEYS);
  const { walk } = place;
  const { fields, variables, args } = options as Options;
  const { scope, declarations } = walk;
  walk.declarations = "";

  // Variables come first, since the head and `args` may refer to them.
  const keys = isSkipped(variables) ? NONE : keysOf(at(place, "variables"), variables);
  let mayRepeat: unknown;
  const passed = keys.map((key) => {
    const here = at(at(place, "variables"), key);
    const declaration = readDeclaration(here, readName(here, key), (variables as Dictionary)[key]);
    mayRepeat ||= declaration.argument !== key && keys[1];
    return declaration.argument + ": " + register(here, declaration);
  });
  const own: Scope = { variables: variables || NONE, parent: scope };
  walk.scope = own;

  const head = readOperation(at(place, "operation"), options, READER);
  let allArgs = isSkipped(args) ? "" : readPairs(at(place, "args"), args, READER);
  if (head.key) {
    mayRepeat ||= head.args || (allArgs && keys[0]);
    for (let index = 0; index < keys.length; index++)
      if (!own.used?.has(keys[index])) allArgs = join(allArgs, passed[index]);
    if (mayRepeat) sortArguments(place, join(head.args, allArgs));
  } else if (allArgs) expected(place, "no args on a fragment");
  const directives = readDirectives(place, options.directives, READER);

  // A field's own declarations follow those nested inside it.
  const ownDeclarations = walk.declarations;
  walk.declarations = declarations;
  const selections = isSkipped(fields) ? NONE : readFields(place, fields, "fields");
  walk.declarations = join(walk.declarations, ownDeclarations);
  walk.scope = scope;
  return complete(place, head, allArgs, directives, selections);
}

/** Joins what `head` had in its text with what came beside it. */
function complete(
  place: BuildPlace,
  head: Selection,
  args: string,
  directives: string,
  selections: readonly Selection[],
): Selection {
  if (head.selections.length) {
    selections = [...head.selections, ...selections];
    checkSiblings(place, selections);
  }
  if (!head.key) {
    if (!isSpread(head)) requireFields(place, selections);
    else if (selections.length) expected(place, "no fields on a spread");
  }
  return selection(
    head.key,
    head.name,
    join(head.args, args),
    head.directives + directives,
    selections,
    head.fragment,
    head.label,
  );
}
