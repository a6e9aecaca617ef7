import { at, expected, fail, type Place, quote, spend } from "../errors/place.js";
import type { Binder } from "../language/binder.js";
import { readDirectives } from "../language/literals.js";
import { readFragmentName, readName } from "../language/names.js";
import type { FragmentNode, Selection } from "../language/nodes.js";
import { append, checkKeys, type Dictionary, isArray } from "../language/objects.js";
import { printFragment } from "../language/printer.js";
import { enter, variantsOf } from "../language/table.js";
import type { Build, BuildPlace } from "./build.js";

/** Reads fragments' contents. Passed in, because selections and fragments hold each other. */
export interface Reader extends Binder<Build> {
  fields(place: BuildPlace, fields: unknown, step: string): readonly Selection[];
}

function inConfig(place: BuildPlace, index?: number): BuildPlace {
  return at(at(place, ["config.fragments"]), index);
}

export function indexFragments(place: BuildPlace, definitions: unknown): Map<string, number[]> {
  if (!isArray(definitions)) expected(inConfig(place), "a list");
  const indexes = new Map<string, number[]>();
  for (const [index, definition] of definitions.entries()) {
    checkKeys(inConfig(place, index), definition, ["name", "on", "fields", "directives"]);
    append(indexes, readFragmentName(at(inConfig(place, index), "name"), definition.name), index);
  }
  return indexes;
}

export function fragmentCycle(place: Place, name: string): never {
  fail(place, "FRAGMENT_CYCLE", `${quote(name)} contains itself.`);
}

export function requireFields(place: Place, selections: readonly Selection[]): readonly Selection[] {
  return selections.length ? selections : fail(place, "EMPTY_SELECTION", "expected a field.");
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
    return fragments.get(definition) ?? fragmentCycle(place, definition.name as string);
  fragments.set(definition, undefined);
  const name = readFragmentName(at(place, "name"), definition.name);
  const fragment = {
    name,
    written: name,
    on: readName(at(place, "on"), definition.on),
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
      ?.map((index) => readFragment(inConfig(place, index), definitions[index], reader, index)) ??
    variantsOf<{ definition: Dictionary }>(walk.first, name).map(({ definition }) =>
      readFragment(place, definition, reader),
    );
  spend(place, found.length);
  if (new Set(found).size > 1)
    fail(place, "DUPLICATE_NAME", `${quote(name)} is ambiguous. Rename a fragment.`);
  if (!found.length) walk.unknown = (walk.unknown ?? new Set()).add(name);
  return found[0];
}
