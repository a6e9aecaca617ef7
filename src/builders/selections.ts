import { at, below, expected, spend } from "../errors/place.js";
import { readDirectives, readPairs } from "../language/literals.js";
import { markerKind } from "../language/markers.js";
import { isName, readName } from "../language/names.js";
import {
  expand,
  isSpread,
  join,
  NONE,
  type Selection,
  selectionNode,
  spreadNode,
} from "../language/nodes.js";
import { checkKeys, type Dictionary, isArray, isObject, isSkipped, keysOf } from "../language/objects.js";
import { parseSelection, parseUntil } from "../language/parser.js";
import type { Options } from "../types/options.js";
import { readDeclaration } from "../variables/descriptor.js";
import { register } from "../variables/registry.js";
import type { BuildPlace, Scope } from "./build.js";
import { checkSiblings, sortArguments } from "./conflicts.js";
import { findFragment, type Reader, readFragment, requireFields } from "./fragments.js";
import { readHead, readOperation, readText } from "./head.js";
import { resolveVariable } from "./references.js";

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
    if (isName(place, entry)) selections.push(entry);
    else readEntry(at(place, index), entry, selections);
  }
  return selections;
}

function readFields(owner: BuildPlace, step: string | undefined, entries: unknown): readonly Selection[] {
  const place = below(owner, step);
  const selections = readEntries(place, entries);
  checkSiblings(place, selections);
  return selections;
}

/** Adds what one entry selects to `selections`, and returns them. */
export function readEntry(place: BuildPlace, entry: unknown, selections: Selection[]): Selection[] {
  if (typeof entry === "string") {
    if (isName(place, entry)) selections.push(entry);
    else
      readText(
        place,
        entry,
        (lexer) => parseUntil(lexer, "", () => selections.push(parseSelection(lexer))),
        READER,
      );
  } else if (!isObject(entry)) {
    if (!isSkipped(entry)) expected(place, "a name, text, options or { key: [fields] }");
  } else if (isOptions(entry, !place.depth)) {
    selections.push(readOptions(place, entry));
  } else if (markerKind(entry)) {
    if (markerKind(entry) !== "fragment") expected(place, "a field, not a value");
    selections.push(spreadNode("", "", readFragment(place, entry, READER)));
  } else {
    for (const key of keysOf(place, entry)) {
      const here = at(place, key);
      const fields = entry[key];
      if (!isSkipped(fields))
        selections.push(
          complete(here, readHead(here, key, READER), "", "", readFields(here, undefined, fields)),
        );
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
  const here = at(place, "variables");
  const keys = isSkipped(variables) ? NONE : keysOf(here, variables);
  let mayRepeat = false;
  const passed = keys.map((key) => {
    const spot = at(here, key);
    const declaration = readDeclaration(spot, readName(spot, key), (variables as Dictionary)[key]);
    mayRepeat ||= declaration.argument !== key && keys.length > 1;
    return `${declaration.argument}: ${register(spot, declaration)}`;
  });
  const own: Scope | undefined = keys.length ? { variables: variables as object, parent: scope } : undefined;
  walk.scope = own ?? scope;

  const head = readOperation(at(place, "operation"), options, READER);
  let allArgs = isSkipped(args) ? "" : readPairs(at(place, "args"), args, READER);
  if (!expand(head).key) {
    if (allArgs) expected(place, "no args on a fragment");
  } else {
    const inText = expand(head).args;
    mayRepeat ||= +!!inText + +!!allArgs + +!!own > 1;
    for (let index = 0; index < keys.length; index++)
      if (!own?.used?.has(keys[index])) allArgs = join(allArgs, passed[index]);
    if (mayRepeat) sortArguments(place, join(inText, allArgs));
  }
  const directives = readDirectives(place, options.directives, READER);

  // A field's own declarations follow those nested inside it.
  const ownDeclarations = walk.declarations;
  walk.declarations = declarations;
  const selections = isSkipped(fields) ? NONE : readFields(place, "fields", fields);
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
  if (typeof head === "string") return selectionNode(head, head, args, directives, selections);
  if (head.selections.length) {
    selections = [...head.selections, ...selections];
    checkSiblings(place, selections);
  }
  if (!head.key && !isSpread(head)) requireFields(place, selections);
  else if (!head.key && selections.length) expected(place, "no fields on a spread");
  return selectionNode(
    head.key,
    head.name,
    join(head.args, args),
    head.directives + directives,
    selections,
    head.fragment,
  );
}
