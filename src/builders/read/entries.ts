// The grammar of options. An entry is an item of a list of fields: a name, GraphQL text, `{ name: fields }`, a
// `fragment()`, options such as `{ operation, variables, fields }`, or `{ name: options }`.
import { at, below, expected, type Place, spend } from "../../errors/place.js";
import { readFragmentName, readName } from "../../language/names.js";
import {
  type Argument,
  compact,
  concat,
  type Directive,
  field,
  inlineFragment,
  NONE,
  type Selection,
  spread,
  withParts,
} from "../../language/nodes.js";
import type { Options } from "../../types/options.js";
import { markerKind } from "../../values/markers.js";
import { checkKeys, type Dictionary, isArray, isObject, isSkipped, keysOf } from "../../values/objects.js";
import { readArgumentsOf, readVariables } from "./arguments.js";
import { noteSpread, readEmbedded, requireFields } from "./fragments.js";
import type { Reader } from "./reader.js";
import { readDirectivesOf } from "./scopes.js";
import { noteSiblings } from "./siblings.js";
import { readHead, readLeaf, readText } from "./text.js";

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
const OPERATION_KEYS: readonly string[] = ["name", "alias"];

/**
 * Tells options from `{ name: fields }`. `{ operation: ["id"] }` is not options: it selects a field called
 * `operation`. A root that has `fields` and no `operation` counts as options, so that the error names the missing
 * key.
 */
export function isOptions(entry: object, operation: unknown, isRoot: boolean): entry is Options {
  if (operation !== undefined || "operation" in entry) return !isArray(operation);
  return isRoot && "fields" in entry && !markerKind(entry);
}

/** Whether the value of a key is options, as in `{ mine: { operation: "book" } }`, and not a list of fields. */
export function isNamedOptions(value: unknown): value is Options & Dictionary {
  return isObject(value) && isOptions(value, value.operation, false);
}

/** Reads a list of entries. At level 0 the list holds the roots, and each entry gets a new root index. */
export function readEntries(reader: Reader, place: Place, entries: unknown): readonly Selection[] {
  if (!isArray(entries)) expected(place, "a list");
  spend(place, entries.length);
  const selections: Selection[] = [];
  for (let index = 0; index < entries.length; index++) {
    const read = reader.dialect.readEntry(reader, place, index, entries[index], entries);
    if (isArray(read)) for (const node of read) selections.push(node);
    else selections.push(read);
    if (!place.level) reader.root++;
  }
  return compact(selections);
}

/** Reads a list of entries below the roots, and records the list for the check of conflicting fields. */
export function readFields(reader: Reader, place: Place, entries: unknown): readonly Selection[] {
  const selections = readEntries(reader, place, entries);
  noteSiblings(reader, place, selections);
  return selections;
}

/**
 * The selections for the entry at `index`: none for a skipped entry, and several for text such as `"id name"`.
 * `index` is `undefined` for a root that was not given in a list.
 */
export function readEntry(
  reader: Reader,
  list: Place,
  index: number | undefined,
  entry: unknown,
): Selection | readonly Selection[] {
  if (isSkipped(entry) || entry === "") return NONE;
  if (typeof entry === "string")
    return readLeaf(reader, list, index, entry) ?? readText(reader, at(list, index), entry);
  const place = at(list, index);
  if (!isObject(entry)) expected(place, "a name, text, options or { key: [fields] }");
  const { operation } = entry;
  if (isOptions(entry, operation, !place.level)) return readOptions(reader, place, entry, operation);
  return markerKind(entry) ? readEmbedded(reader, place, entry) : readKeys(reader, place, entry);
}

/** Reads `{ author: ["name"], mine: options }` as one selection for each key. */
function readKeys(reader: Reader, place: Place, entry: Dictionary): Selection | readonly Selection[] {
  const keys = keysOf(place, entry);
  spend(place, keys.length - 1);
  if (keys.length === 1) return readKey(reader, place, keys[0], entry[keys[0]]) ?? NONE;
  return keys.map((key) => readKey(reader, place, key, entry[key])).filter((node) => !!node);
}

function readKey(reader: Reader, owner: Place, key: string, fields: unknown): Selection | undefined {
  if (isSkipped(fields)) return undefined;
  if (!owner.level) reader.root++;
  if (isNamedOptions(fields)) return readNamed(reader, at(owner, key), readName(owner, key, key), fields);
  const head = readHead(reader, owner, key, key);
  const place = below(owner, key);
  if (!isArray(fields)) expected(place, "a list of fields, or options with an operation");
  return completeHead(reader, place, head, NONE, NONE, readFields(reader, place, fields));
}

/** Reads `{ name: options }` as a field whose response key is `name`. */
function readNamed(reader: Reader, place: Place, key: string, options: Options): Selection {
  const node = readOptions(reader, place, options, options.operation);
  if (node.kind !== "field")
    expected(place, "a field under this name. Put a fragment in a list, with no name");
  if (node.key !== node.name && node.key !== key) expected(place, "no alias, as this name is the alias");
  // Later stages copy the node and keep its place. A cached leaf shares its place, so the field gets a new one.
  const named = { ...node, key, place: at(place, "operation") };
  reader.tree.namedFields ??= new Set();
  reader.tree.namedFields.add(named.place);
  return named;
}

function readOptions(reader: Reader, place: Place, options: Options, operation: unknown): Selection {
  checkKeys(place, options, OPTION_KEYS);
  const {
    variables: givenVariables,
    args: givenArgs,
    directives: givenDirectives,
    fields,
  } = options as Options;
  const { mentions, printOrder } = reader.definition ?? reader.tree;
  const { scope: parent } = reader;
  const firstOwn = mentions.length;

  // Variables come first, since the head and `args` may refer to them.
  const variables = readVariables(reader, place, givenVariables);
  if (variables.length) reader.scope = { variables, parent, byName: undefined, used: reader.tree.used };
  const head = readOperation(reader, place, options as Options, operation);
  const args = readArgumentsOf(reader, place, head, givenArgs, variables);
  const directives = readDirectivesOf(reader, place, givenDirectives);

  // The field's own variables are declared after those of its subfields, so they leave `printOrder` until then.
  const endOfOwn = mentions.length;
  for (let index = firstOwn; index < endOfOwn; index++) printOrder.pop();
  const selections = isSkipped(fields) ? NONE : readFields(reader, below(place, "fields"), fields);
  for (let index = firstOwn; index < endOfOwn; index++) printOrder.push(mentions[index]);
  reader.scope = parent;
  return completeHead(reader, place, head, args, directives, selections);
}

/** The head of options: the field, inline fragment or spread that `operation` names. */
function readOperation(reader: Reader, owner: Place, options: Options, operation: unknown): Selection {
  if (options.namedFragment) {
    const place = at(owner, "operation");
    return noteSpread(reader, spread(place, readFragmentName(place, operation)));
  }
  if (options.inlineFragment || options.fragment)
    return inlineFragment(at(owner, "operation"), readName(owner, operation, "operation"));
  if (!isObject(operation)) return readHead(reader, owner, "operation", operation);
  const place = at(owner, "operation");
  checkKeys(place, operation, OPERATION_KEYS);
  const name = readName(place, operation.name, "name");
  return field(place, readName(place, operation.alias ?? name, "alias"), name);
}

/** Adds the arguments, directives and fields from the keys of options to any that `head` has in its own text. */
function completeHead(
  reader: Reader,
  place: Place,
  head: Selection,
  args: readonly Argument[],
  directives: readonly Directive[],
  fields: readonly Selection[],
): Selection {
  const selections = concat(head.selections, fields);
  if (head.selections.length && fields.length) noteSiblings(reader, place, selections);
  if (head.kind === "spread" && fields.length) expected(place, "no fields on a spread");
  if (head.kind === "inline") requireFields(place, selections);
  const allArgs = head.kind === "field" ? concat(head.args, args) : NONE;
  return withParts(head, allArgs, concat(head.directives, directives), selections);
}
