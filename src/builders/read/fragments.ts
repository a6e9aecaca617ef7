// Reads named fragments, each once. A `fragment()` object is read where it first occurs, and an entry of
// `config.fragments` where it is first spread.
import { at, below, expected, fail, inConfig, type Place } from "../../errors/place.js";
import { readAstFragments } from "../../language/ast.js";
import { append } from "../../language/collect.js";
import { asText, parseText } from "../../language/lexer.js";
import { readFragmentName, readName } from "../../language/names.js";
import {
  type FragmentNode,
  inlineFragment,
  NONE,
  type Selection,
  type Spread,
  spread,
} from "../../language/nodes.js";
import { parseFragments } from "../../language/parser.js";
import { isAst } from "../../language/source.js";
import { substituteInSelections } from "../../language/substitute.js";
import { checkKeys, type Dictionary, isArray } from "../../values/objects.js";
import { freeNamesOf } from "./free.js";
import { noteMention, type Reader } from "./reader.js";
import { noteUse, readDirectivesOf, useVariable } from "./scopes.js";
import { markTopLevel, noteSiblings } from "./siblings.js";
import type { Definition, DefinitionSource, Definitions, UnboundName } from "./tree.js";

function definitionsOf({ tree }: Reader): Definitions {
  tree.definitions ??= {
    known: new Map(),
    configured: new Map(),
    unread: new Map(),
    embedded: new Map(),
    names: new Set(),
    freeNames: new Map(),
  };
  return tree.definitions;
}

/** The definitions in an entry of `config.fragments` that is text or a document. `undefined` for any other entry. */
function parseEntry(place: Place, input: unknown): readonly FragmentNode[] | undefined {
  if (isAst(input)) return readAstFragments(place, input);
  const text = asText(input);
  return text === undefined ? undefined : parseText(place, text, parseFragments);
}

/** Lists `config.fragments` by name. The fields of an object that nothing spreads are never read or checked. */
export function indexConfigured(reader: Reader, place: Place, list: unknown): void {
  if (!isArray(list)) expected(place, "a list");
  const { unread, names } = definitionsOf(reader);
  for (const [index, input] of list.entries()) {
    const here = at(place, index);
    const fragments = parseEntry(here, input);
    if (fragments)
      for (const parsed of fragments) append(unread, parsed.name, { input: parsed, index, parsed });
    else {
      checkKeys(here, input, ["name", "on", "fields", "directives"]);
      append(unread, readFragmentName(here, input.name, "name"), { input, index });
    }
  }
  for (const name of unread.keys()) names.add(name);
}

export function requireFields(place: Place, selections: readonly Selection[]): readonly Selection[] {
  return selections.length ? selections : expected(place, "a field");
}

export function refuseCycle(place: Place): never {
  fail(place, "FRAGMENT_CYCLE", "this fragment spreads itself.");
}

/** Returns the definition for a source, and reads it if it is new. */
function readDefinition(reader: Reader, place: Place, source: DefinitionSource): Definition {
  const definition =
    definitionsOf(reader).known.get(source.input) ?? readNewDefinition(reader, place, source);
  if (definition.size === undefined) refuseCycle(place);
  reader.dialect.onDefinition?.(place, definition);
  return definition;
}

function readNewDefinition(
  outer: Reader,
  place: Place,
  { input, index, parsed }: DefinitionSource,
): Definition {
  const { known, embedded } = definitionsOf(outer);
  const { name, on, directives, fields } = input as Dictionary;
  const { spent } = place.input;
  const definition: Definition = {
    name: readFragmentName(place, name, "name"),
    on: readName(place, on, "on"),
    place,
    rank: index ?? outer.config.fragments?.length ?? 0,
    isConfigured: index !== undefined,
    selections: NONE,
    directives: NONE,
    mentions: [],
    printOrder: [],
    siblings: [],
    size: undefined,
  };
  known.set(input, definition);
  const reader: Reader = { ...outer, definition, scope: undefined };
  if (parsed) {
    // The text was parsed before the fragment was spread, so the depth of the spread is added here. The inline
    // fragment is only a wrapper, to have the directives and the selections read together.
    const [body] = noteNames(
      reader,
      below(place),
      [inlineFragment(place, "", parsed.directives, parsed.selections)],
      place.level,
    );
    definition.directives = body.directives;
    definition.selections = body.selections;
  } else {
    definition.directives = readDirectivesOf(reader, place, directives);
    definition.selections = requireFields(place, reader.readFields(reader, below(place, "fields"), fields));
  }
  markTopLevel(definition);
  definition.size = place.input.spent - spent;
  if (index === undefined) append(embedded, definition.name, definition);
  return definition;
}

/** Reads what the config defines under a name that is spread at `place`. */
function readConfigured(reader: Reader, place: Place, name: string): void {
  const { unread, configured } = definitionsOf(reader);
  const sources = unread.get(name);
  if (!sources) return;
  unread.delete(name);
  const list = inConfig(place, "fragments");
  const definitions = sources.map((source) => readDefinition(reader, at(list, source.index), source));
  configured.set(name, [...new Set(definitions)]);
}

/** Records a spread for `bind`. Without `definitions`, the fragment is looked up by the name in the spread. */
export function noteSpread(reader: Reader, written: Spread, definitions?: readonly Definition[]): Spread {
  // `bind` recognises a spread by its place, since the node is copied when options add directives. So each spread
  // gets a place object of its own.
  const node = { ...written, place: at(written.place, undefined) };
  const { scope, root, tree } = reader;
  const unbound: UnboundName = { kind: "unbound", node, scope, root, definitions };
  const { names, freeNames } = definitionsOf(reader);
  if (!definitions) readConfigured(reader, node.place, node.name);
  names.add(node.name);
  // Marks the enclosing variables that the fragment uses. With `operation: "book { ...F }"`, a variable that `F`
  // uses is then not also passed to `book` as an argument.
  for (const name of freeNamesOf(tree, unbound, freeNames)) useVariable(scope, name);
  noteMention(reader, unbound);
  return node;
}

/** Reads a `fragment()` object among the fields as a spread of that fragment. */
export function readEmbedded(reader: Reader, place: Place, marker: object): Spread {
  const definition = readDefinition(reader, place, { input: marker });
  return noteSpread(reader, spread(place, definition.name), [definition]);
}

/**
 * Records the `$name`s, spreads and selection sets in selections that were parsed from the text at `place`. `depth`
 * is added to the level of each spread, for the limit on nesting.
 */
export function noteNames(
  reader: Reader,
  place: Place,
  selections: readonly Selection[],
  depth = 0,
): readonly Selection[] {
  return substituteInSelections(selections, {
    variable: (use) => noteUse(reader, use),
    spread: (node) =>
      noteSpread(reader, { ...node, place: { ...node.place, level: node.place.level + depth } }),
    onSet: (inner) => noteSiblings(reader, place, inner),
  });
}
