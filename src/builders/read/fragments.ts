// Reads named fragments, each once: a `fragment()` where it first stands, and the config's where it is first spread.
import { at, below, expected, fail, inConfig, type Place, spend } from "../../errors/place.js";
import { append } from "../../language/collect.js";
import { readFragmentName, readName } from "../../language/names.js";
import { NONE, type Selection, type Spread, spread } from "../../language/nodes.js";
import { checkKeys, type Dictionary, isArray } from "../../values/objects.js";
import { mention, type Reader } from "./reader.js";
import { readDirectivesOf, useVariable } from "./scopes.js";
import type { Definition, Definitions } from "./tree.js";

function definitionsOf({ tree }: Reader): Definitions {
  tree.definitions ??= {
    known: new Map(),
    configured: new Map(),
    unread: new Map(),
    embedded: new Map(),
    names: new Set(),
  };
  return tree.definitions;
}

/** Notes the names in `config.fragments`. The rest of a definition that nothing spreads is never read. */
export function indexConfigured(reader: Reader, place: Place, list: unknown): void {
  if (!isArray(list)) expected(place, "a list");
  const { unread, names } = definitionsOf(reader);
  for (const [index, input] of list.entries()) {
    const here = at(place, index);
    if (!reader.dialect.isLenient) checkKeys(here, input, ["name", "on", "fields", "directives"]);
    const name = readFragmentName(here, (input as Dictionary | undefined)?.name, "name");
    append(unread, name, [index, input as object]);
    names.add(name);
  }
}

export function requireFields(place: Place, selections: readonly Selection[]): readonly Selection[] {
  return selections.length ? selections : expected(place, "a field");
}

export function refuseCycle(place: Place): never {
  fail(place, "FRAGMENT_CYCLE", "this fragment spreads itself.");
}

function readDefinition(reader: Reader, place: Place, input: object, index?: number): Definition {
  const definition = definitionsOf(reader).known.get(input) ?? readNewDefinition(reader, place, input, index);
  if (definition.size === undefined) refuseCycle(place);
  reader.dialect.onDefinition?.(place, definition);
  return definition;
}

function readNewDefinition(
  outer: Reader,
  place: Place,
  input: object,
  index: number | undefined,
): Definition {
  const { known, embedded } = definitionsOf(outer);
  const { name, on, directives, fields } = input as Dictionary;
  const { spent } = place.input;
  const definition: Definition = {
    written: readFragmentName(place, name, "name"),
    on: readName(place, on, "on"),
    place,
    rank: index ?? outer.config.fragments?.length ?? 0,
    isConfigured: index !== undefined,
    selections: NONE,
    directives: NONE,
    mentions: [],
    declared: [],
    doubts: [],
    free: new Set(),
    isOpen: false,
    size: undefined,
  };
  known.set(input, definition);
  const reader: Reader = { ...outer, definition, scope: undefined, isInOptions: false };
  definition.directives = readDirectivesOf(reader, place, directives);
  definition.selections = requireFields(place, reader.readFields(reader, below(place, "fields"), fields));
  definition.size = place.input.spent - spent;
  if (index === undefined) append(embedded, definition.written, definition);
  return definition;
}

/** What the config defines under a name that is spread at `place`. */
function readConfigured(reader: Reader, place: Place, name: string): Definition[] | undefined {
  const { unread, configured } = definitionsOf(reader);
  const inputs = unread.get(name);
  if (inputs) {
    unread.delete(name);
    const list = inConfig(place, "fragments");
    configured.set(name, [
      ...new Set(inputs.map(([index, input]) => readDefinition(reader, at(list, index), input, index))),
    ]);
  }
  return configured.get(name);
}

/** Without `definitions`, the spread goes by its name. */
export function noteSpread(reader: Reader, written: Spread, definitions?: readonly Definition[]): Spread {
  // It gets a place of its own, by which binding knows it even after options have added directives.
  const node = { ...written, place: at(written.place, undefined) };
  const { scope, root, definition: outer } = reader;
  const inner = (definitions ?? readConfigured(reader, node.place, node.name))?.[0];
  definitionsOf(reader).names.add(node.name);
  spend(node.place, inner?.free.size ?? 0);
  for (const name of inner?.free ?? NONE) if (!useVariable(scope, name)) outer?.free.add(name);
  if (outer) outer.isOpen ||= inner?.isOpen ?? true;
  mention(reader, { kind: "open", node, scope, root, definitions });
  return node;
}

export function readEmbedded(reader: Reader, place: Place, marker: object): Spread {
  const definition = readDefinition(reader, place, marker);
  return noteSpread(reader, spread(place, definition.written), [definition]);
}
