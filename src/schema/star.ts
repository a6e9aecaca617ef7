// Expands `"*"` in a list of fields to every scalar or enum field that needs no argument.

import type { Edit } from "../builders/edits.js";
import { isOptions } from "../builders/read/entries.js";
import type { Dialect } from "../builders/read/reader.js";
import type { Tree } from "../builders/read/tree.js";
import type { Bound } from "../builders/settle/bind.js";
import { at, fail, type Place, type Step, spend } from "../errors/place.js";
import { collectFields, flatMap } from "../language/collect.js";
import { NAME } from "../language/names.js";
import { field, NONE, type Selection, withParts } from "../language/nodes.js";
import { markerKind } from "../values/markers.js";
import { isObject, isSkipped } from "../values/objects.js";
import { type FieldInfo, isComposite, isRequired, type Lookup, namedType, type TypeInfo } from "./lookup.js";
import { findField } from "./selections.js";
import { createTakenKeyFinder } from "./taken-keys.js";

/** A field that is switched off beside a `"*"`, as in `{ year: false }`. */
interface Omission {
  readonly name: string;
  readonly place: Place;
}

interface Star {
  readonly omissions: readonly Omission[];
  /** The fields that the `"*"` stands for, once `expandStars` has found them. */
  names?: readonly string[];
}

/** Every `"*"` of one call, by its place. */
export type Stars = Map<Place, Star>;

function omissionsIn(list: Place, entries: readonly unknown[]): Omission[] {
  return flatMap(entries, (entry, index) => {
    if (!isObject(entry) || markerKind(entry) || isOptions(entry, entry.operation, false)) return NONE;
    return Object.keys(entry)
      .filter((name) => isSkipped(entry[name]) && NAME.test(name))
      .map((name) => ({ name, place: at(at(list, index), name) }));
  });
}

/**
 * Makes a reader that turns each `"*"` into a placeholder field, and records the placeholder in `stars`.
 * `expandStars` replaces the placeholders later, since a list's parent type is known only once the tree is read.
 */
export function createStarReader(stars: Stars): Dialect["readStar"] {
  return (list, index, entries) => {
    const place = at(list, index);
    stars.set(place, { omissions: omissionsIn(list, entries) });
    return field(place, "*", "*");
  };
}

/**
 * Reads `"*"` for an adapter without `keepsResult`. Such an adapter gets `"*"` unexpanded, so the check needs only a valid
 * field.
 */
export const readStarAsTypename: Dialect["readStar"] = (list, index) =>
  field(at(list, index), "__typename", "__typename");

/**
 * Whether a field can be selected by its name alone, with no subfields and no required arguments. A type that the
 * lookup lacks counts as a leaf, because format 1 stores no type for a leaf. Introspection types are absent too, but
 * are not leaves.
 */
function isPlainLeaf(lookup: Lookup, { type, args }: FieldInfo): boolean {
  const name = namedType(type);
  const info = lookup.type(name);
  const isLeaf = info ? !isComposite(info) : !name.startsWith("__");
  return isLeaf && ![...args.values()].some(isRequired);
}

function leavesOf(lookup: Lookup, type: TypeInfo): string[] {
  const names = [...type.fields].filter(([, info]) => isPlainLeaf(lookup, info)).map(([name]) => name);
  return names.length ? names : ["__typename"];
}

/**
 * Replaces each `"*"` of the tree with its fields. Below an unknown field or type, `"*"` is left for `check`,
 * which reports the unknown name.
 */
export function expandStars(lookup: Lookup, tree: Tree, stars: Stars): void {
  if (!stars.size) return;
  const findTakenKeys = createTakenKeyFinder(lookup, tree);

  function expandList(typeName: string, selections: readonly Selection[]): readonly Selection[] {
    const type = lookup.type(typeName);
    if (!selections.length || !type || !isComposite(type)) return selections;
    const usedKeys = new Set(selections.map((node) => (node.kind === "field" ? node.key : "")));
    if (selections.some((node) => stars.has(node.place)))
      for (const key of findTakenKeys(type, selections)) usedKeys.add(key);
    const expanded = flatMap(selections, (node) =>
      stars.has(node.place) ? fieldsFor(type, node.place, usedKeys) : [expandInside(type, node)],
    );
    if (!expanded.length)
      fail(
        selections[0].place,
        "INVALID_INPUT",
        'the list leaves out every field of this "*". Keep a field.',
      );
    return expanded;
  }

  /**
   * The fields for the `"*"` at `place`. `usedKeys` holds the response keys that the list has already, which `"*"`
   * skips: in `["*", 'title(lang: "fr")']`, `"*"` adds no second `title`.
   */
  function fieldsFor(type: TypeInfo, place: Place, usedKeys: Set<string>): Selection[] {
    const star = stars.get(place) as Star;
    for (const omission of star.omissions) {
      findField(lookup, type, omission);
      usedKeys.add(omission.name);
    }
    const names = leavesOf(lookup, type).filter((name) => !usedKeys.has(name));
    spend(place, names.length);
    for (const name of names) usedKeys.add(name);
    star.names = names;
    return names.map((name) => field(place, name, name));
  }

  function expandInside(parent: TypeInfo, node: Selection): Selection {
    if (node.kind === "spread") return node;
    const typeName =
      node.kind === "field" ? namedType(parent.fields.get(node.name)?.type ?? "") : node.on || parent.name;
    const args = node.kind === "field" ? node.args : NONE;
    return withParts(node, args, node.directives, expandList(typeName, node.selections));
  }

  tree.selections = expandList(lookup.roots[tree.kind] ?? "", tree.selections);
  for (const definition of tree.definitions?.known.values() ?? NONE) {
    const { spent } = tree.place.input;
    definition.selections = expandList(definition.on, definition.selections);
    // The added fields count towards the size limit again for each copy of the fragment.
    definition.size = (definition.size ?? 0) + tree.place.input.spent - spent;
  }
}

/** Writes the fields of each expanded `"*"` into a copy of its list, for an adapter. */
export function writeStarsIntoOptions(stars: Stars, edit: Edit): void {
  const namesByList = new Map<Place, Map<Step, Star["names"]>>();
  for (const [place, { names }] of stars) {
    const list = place.parent as Place;
    namesByList.set(list, (namesByList.get(list) ?? new Map()).set(place.step, names));
  }
  for (const [list, namesByIndex] of namesByList)
    edit(list, (entries) =>
      (entries as unknown[]).flatMap<unknown>((entry, index) => namesByIndex.get(index) ?? [entry]),
    );
}

/**
 * Refuses `"*"` at the root, where it would run every mutation that takes no argument. This runs after binding,
 * because a spread may bring a `"*"` to the root.
 */
export function refuseRootStars({ tree, selections }: Bound, stars: Stars): void {
  if (!stars.size) return;
  for (const group of collectFields(tree.place, selections).values())
    for (const { field: root } of group)
      if (stars.has(root.place))
        fail(root.place, "SYNTAX_ERROR", '"*" cannot stand at the root. Name each root field.');
}
