// Expands `"*"` in a list of fields to every scalar or enum field that needs no argument.

import type { Bound } from "../../builders/bind/bind.js";
import type { Edit } from "../../builders/edits.js";
import { isOptions } from "../../builders/read/entries.js";
import type { Tree } from "../../builders/read/tree.js";
import { at, fail, type Place, type Step, spend } from "../../errors/place.js";
import { collectFields, flatMap } from "../../language/collect.js";
import { NAME } from "../../language/names.js";
import { field, NONE, type Selection, withParts } from "../../language/nodes.js";
import { markerKind } from "../../values/markers.js";
import { isObject, isSkipped } from "../../values/objects.js";
import { type FieldInfo, isComposite, isRequired, type Lookup, namedType, type TypeInfo } from "../lookup.js";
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

/** Reads the `"*"` at `index` of a list. Without one, `"*"` is text that the parser refuses. */
export type StarReader = (list: Place, index: number, entries: readonly unknown[]) => Selection;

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
export function createStarReader(stars: Stars): StarReader {
  return (list, index, entries) => {
    const place = at(list, index);
    // The first "*" of a list takes every field, so a later one need not search the list again.
    const isFirst = !index || entries.lastIndexOf("*", index - 1) < 0;
    stars.set(place, { omissions: isFirst ? omissionsIn(list, entries) : NONE });
    return field(place, "*", "*");
  };
}

/**
 * Reads `"*"` for an adapter without `keepsResult`. Such an adapter gets `"*"` unexpanded, so the check needs only a valid
 * field.
 */
export const readStarAsTypename: StarReader = (list, index) =>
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
 * Finds the names that each `"*"` of the tree stands for, and counts them towards the size limit. Below an unknown
 * field or type, `"*"` is left for `check`, which reports the unknown name.
 */
function findNames(lookup: Lookup, tree: Tree, stars: Stars): void {
  const findTakenKeys = createTakenKeyFinder(lookup, tree);
  const leavesByType = new Map<TypeInfo, readonly string[]>();

  function visit(typeName: string, selections: readonly Selection[]): void {
    const type = lookup.type(typeName);
    if (!selections.length || !type || !isComposite(type)) return;
    let isFirst = true;
    for (const node of selections) {
      const star = stars.get(node.place);
      if (star) {
        // The first "*" of a list takes every field.
        star.names = isFirst ? namesFor(type, star, selections) : NONE;
        spend(node.place, star.names.length);
        isFirst = false;
      } else if (node.kind === "inline") visit(node.on || type.name, node.selections);
      else if (node.kind === "field")
        visit(namedType(type.fields.get(node.name)?.type ?? ""), node.selections);
    }
    if (selections.every(({ place }) => stars.get(place)?.names?.length === 0))
      fail(
        selections[0].place,
        "INVALID_INPUT",
        'the list leaves out every field of this "*". Keep a field.',
      );
  }

  /** A `"*"` skips the response keys that its list has already: in `["*", 'title(lang: "fr")']` it adds no `title`. */
  function namesFor(type: TypeInfo, { omissions }: Star, list: readonly Selection[]): readonly string[] {
    const leaves = leavesByType.get(type) ?? leavesOf(lookup, type);
    leavesByType.set(type, leaves);
    const skipped = new Set(findTakenKeys(type, list));
    for (const node of list) if (node.kind === "field") skipped.add(node.key);
    for (const omission of omissions) {
      findField(lookup, type, omission);
      skipped.add(omission.name);
    }
    const names = leaves.filter((name) => !skipped.has(name));
    // Sharing the full list saves memory where many lists have a "*".
    return names.length < leaves.length ? names : leaves;
  }

  visit(lookup.roots[tree.kind] ?? "", tree.selections);
  for (const definition of tree.definitions?.known.values() ?? NONE) {
    const { spent } = tree.place.input;
    visit(definition.on, definition.selections);
    // The added fields count towards the size limit again for each copy of the fragment.
    definition.size = (definition.size ?? 0) + tree.place.input.spent - spent;
  }
}

/** Replaces each `"*"` of the tree with its fields. All are counted first, so too many are refused with little memory. */
export function expandStars(lookup: Lookup, tree: Tree, stars: Stars): void {
  if (!stars.size) return;
  findNames(lookup, tree, stars);

  function expand(selections: readonly Selection[]): readonly Selection[] {
    if (!selections.length) return selections;
    return flatMap(selections, (node) => {
      const names = stars.get(node.place)?.names;
      if (names) return names.map((name) => field(node.place, name, name));
      return [
        withParts(node, node.kind === "field" ? node.args : NONE, node.directives, expand(node.selections)),
      ];
    });
  }

  for (const body of [tree, ...(tree.definitions?.known.values() ?? NONE)])
    body.selections = expand(body.selections);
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
