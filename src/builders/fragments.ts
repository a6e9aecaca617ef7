import { at, expected, fail, inConfig, type Place, quote, spend } from "../errors/place.js";
import type { Binder } from "../language/binder.js";
import { readDirectives } from "../language/literals.js";
import { readFragmentName, readName } from "../language/names.js";
import type { FragmentNode, Selection } from "../language/nodes.js";
import { checkKeys, type Dictionary, isArray } from "../language/objects.js";
import { printFragment } from "../language/printer.js";
import { enter, reserve, variantsOf } from "../language/table.js";
import type { Build, BuildPlace } from "./build.js";

/** Reads fragments' contents. Passed in, because selections and fragments hold each other. */
export interface Reader extends Binder<Build> {
  fields(place: BuildPlace, fields: unknown, step: string): readonly Selection[];
}

function definitionPlace(place: BuildPlace, index?: number): BuildPlace {
  return at(at(inConfig(place), "fragments"), index);
}

export function indexFragments(place: BuildPlace, definitions: unknown): Map<string, number[]> {
  if (!isArray(definitions)) expected(definitionPlace(place), "a list");
  const indexes = new Map<string, number[]>();
  for (const [index, definition] of definitions.entries()) {
    const here = definitionPlace(place, index);
    checkKeys(here, definition, ["name", "on", "fields", "directives"]);
    const name = readFragmentName(here, definition.name, "name");
    if (!indexes.get(name)?.push(index)) indexes.set(name, [index]);
    reserve(place.walk, name);
  }
  return indexes;
}

export function requireFields(place: Place, selections: readonly Selection[]): readonly Selection[] {
  return selections.length ? selections : expected(place, "a field");
}

/** Reads a definition where it is spread, since `$name` inside it means what it means there. */
export function readFragment(
  place: BuildPlace,
  definition: Dictionary,
  reader: Reader,
  index?: number,
): FragmentNode {
  const { walk } = place;
  const { lookups } = walk;
  walk.fragments ??= new Map();
  const { fragments } = walk;
  if (fragments.has(definition))
    return fragments.get(definition) ?? fail(place, "FRAGMENT_CYCLE", "this fragment spreads itself.");
  fragments.set(definition, undefined);
  const name = readFragmentName(place, definition.name, "name");
  const fragment = {
    name,
    written: name,
    on: readName(place, definition.on, "on"),
    directives: readDirectives(place, definition.directives, reader),
    selections: requireFields(place, reader.fields(place, definition.fields, "fields")),
    rank: index ?? walk.config.fragments?.length ?? 0,
    definition,
  };
  const node = enter(walk, fragment, printFragment);
  if (walk.lookups === lookups) fragments.set(definition, node);
  else fragments.delete(definition);
  return node;
}

/** A spread by name means `config.fragments`, then the payload's only `fragment()` of that name. */
export function findFragment(place: BuildPlace, name: string, reader: Reader): FragmentNode | undefined {
  const { walk } = place;
  const definitions = walk.config.fragments as unknown as Dictionary[];
  const found =
    walk.configured
      ?.get(name)
      ?.map((index) => readFragment(definitionPlace(place, index), definitions[index], reader, index)) ??
    variantsOf<{ definition: Dictionary }>(walk.first, name).map(({ definition }) =>
      readFragment(place, definition, reader),
    );
  spend(place, found.length);
  if (new Set(found).size > 1)
    fail(place, "DUPLICATE_NAME", `${quote(name)} is ambiguous. Rename a fragment.`);
  reserve(walk, name);
  walk.isStale ||= !found.length;
  return found[0];
}
