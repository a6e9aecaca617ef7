import { at, below, expected, spend } from "../errors/place.js";
import { readDirectives, readPairs } from "../language/literals.js";
import { markerKind } from "../language/markers.js";
import { isSpread, join, NONE, type Selection, selection, spreadOf } from "../language/nodes.js";
import { checkKeys, type Dictionary, isArray, isObject, isSkipped, keysOf } from "../language/objects.js";
import type { Options } from "../types/options.js";
import { readVariables } from "./arguments.js";
import type { BuildPlace } from "./build.js";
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
  // Nearly every entry is one selection, and a list made at that size costs less than one that grows.
  const selections: Selection[] = Array(entries.length);
  let count = 0;
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index];
    const read = (typeof entry === "string" && knownLeaf(place, entry)) || readEntry(at(place, index), entry);
    if (isArray(read)) for (const node of read) selections[count++] = node;
    else selections[count++] = read;
  }
  if (count < selections.length) selections.length = count;
  return selections;
}

function readFields(owner: BuildPlace, entries: unknown, step?: string): readonly Selection[] {
  const place = below(owner, step);
  const selections = readEntries(place, entries);
  checkSiblings(place, selections);
  return selections;
}

export function readEntry(place: BuildPlace, entry: unknown): Selection | readonly Selection[] {
  if (typeof entry === "string") return readText(place, entry, READER);
  if (!isObject(entry))
    return isSkipped(entry) ? NONE : expected(place, "a name, text, options or { key: [fields] }");
  if (isOptions(entry, !place.level)) return readOptions(place, entry);
  if (markerKind(entry)) return spreadOf(readFragment(place, entry, READER));
  const keys = keysOf(place, entry);
  spend(place, keys.length - 1);
  // One key is the usual case, and needs no list.
  return keys.length === 1
    ? readKey(place, entry, keys[0])
    : keys.flatMap((key) => readKey(place, entry, key));
}

function readKey(owner: BuildPlace, entry: Dictionary, key: string): Selection | readonly Selection[] {
  const place = at(owner, key);
  const fields = entry[key];
  return isSkipped(fields)
    ? NONE
    : complete(place, readHead(place, key, READER), "", "", readFields(place, fields));
}

function readOptions(place: BuildPlace, options: Options): Selection {
  checkKeys(place, options, OPTION_KEYS);
  const { walk } = place;
  const { fields, variables, args } = options as Options;
  const { scope, declarations } = walk;
  walk.declarations = "";

  // Variables come first, since the head and `args` may refer to them.
  let passed = "";
  if (!isSkipped(variables)) {
    passed = readVariables(place, variables);
    walk.scope = { variables, parent: scope };
  }
  const head = readOperation(place, options, READER);
  const inline = isSkipped(args) ? "" : readPairs(at(place, "args"), args, READER);
  if (!head.key) {
    if (inline) expected(place, "no args on a fragment");
    passed = "";
  } else if (variables && walk.scope?.used) passed = readVariables(place, variables, walk.scope.used);
  const allArgs = join(inline, passed);
  if (head.args ? allArgs : inline && passed) sortArguments(place, join(head.args, allArgs));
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
