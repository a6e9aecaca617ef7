import { at, expected, fail, type Place, quote, spend } from "../errors/place.js";
import type { Binder } from "../language/binder.js";
import { readDirectives } from "../language/literals.js";
import { readFragmentName, readName } from "../language/names.js";
import { type FragmentNode, NONE, type Selection } from "../language/nodes.js";
import { checkKeys, type Dictionary, isArray } from "../language/objects.js";
import { printFragment } from "../language/printer.js";
import { createTable, enter, variantsOf } from "../language/table.js";
import type { Build, BuildPlace, Fragments } from "./build.js";

/** Reads fragments' contents. Passed in, because selections and fragments hold each other. */
export interface Reader extends Binder<Build> {
  fields(place: BuildPlace, step: string, fields: unknown): readonly Selection[];
}

function inConfig(place: BuildPlace, index?: number): BuildPlace {
  return at(at(place, ["config.fragments"]), index);
}

export function fragmentsOf(place: BuildPlace): Fragments {
  const { walk } = place;
  if (walk.fragments) return walk.fragments;
  const configured = new Map<string, number[]>();
  const definitions = walk.config.fragments ?? NONE;
  if (!isArray(definitions)) expected(inConfig(place), "a list");
  for (const [index, definition] of definitions.entries()) {
    checkKeys(inConfig(place, index), definition, ["name", "on", "fields", "directives"]);
    const name = readFragmentName(at(inConfig(place, index), "name"), definition.name);
    if (!configured.get(name)?.push(index)) configured.set(name, [index]);
  }
  const earlier = walk.first?.fragments;
  const reserved = new Set([
    ...configured.keys(),
    ...(earlier ? [...earlier.slots.keys(), ...earlier.unknown] : NONE),
  ]);
  walk.fragments = { ...createTable(reserved), configured, read: new Map(), unknown: new Set() };
  return walk.fragments;
}

export function fragmentCycle(place: Place, name: string): never {
  fail(place, "FRAGMENT_CYCLE", `${quote(name)} spreads itself. Write the levels out.`);
}

export function requireFields(place: Place, selections: readonly Selection[]): readonly Selection[] {
  return selections.length ? selections : fail(place, "EMPTY_SELECTION", "nothing is selected. Add a field.");
}

/** Reads a definition where it is spread, since `$name` inside it means what it means there. */
export function readFragment(
  place: BuildPlace,
  definition: object,
  reader: Reader,
  index?: number,
): FragmentNode {
  const { walk } = place;
  const { lookups } = walk;
  const fragments = fragmentsOf(place);
  const { read } = fragments;
  const { name, on, fields, directives } = definition as Dictionary;
  if (read.has(definition)) return read.get(definition) ?? fragmentCycle(place, name as string);
  read.set(definition, undefined);
  const written = {
    name: readFragmentName(at(place, "name"), name),
    on: readName(at(place, "on"), on),
    directives: readDirectives(place, directives, reader),
    selections: requireFields(place, reader.fields(place, "fields", fields)),
    rank: index ?? walk.config.fragments?.length ?? 0,
    definition,
  };
  const node = enter(fragments, written, printFragment);
  if (walk.lookups === lookups) read.set(definition, node);
  else read.delete(definition);
  return node;
}

/** A spread by name means `config.fragments`, then the payload's only `fragment()` of that name. */
export function findFragment(place: BuildPlace, name: string, reader: Reader): FragmentNode | undefined {
  const { config, first } = place.walk;
  const { configured, unknown } = fragmentsOf(place);
  const found =
    configured
      .get(name)
      ?.map((index) =>
        readFragment(inConfig(place, index), config.fragments?.[index] as object, reader, index),
      ) ??
    variantsOf(first?.fragments, name).flatMap(({ definition }) =>
      definition ? readFragment(place, definition, reader) : [],
    );
  spend(place, found.length);
  if (new Set(found).size > 1)
    fail(place, "DUPLICATE_NAME", `${quote(name)} is ambiguous. Rename a fragment.`);
  if (!found.length) unknown.add(name);
  return found[0];
}
