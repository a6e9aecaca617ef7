// The nodes of a GraphQL tree, and functions that make them. Nodes are read-only, except that a schema's check may
// correct an `Argument`.
import type { Place } from "../errors/place.js";
import type { OperationKind } from "../types/options.js";

export type Value = Constant | ListValue | ObjectValue | Reference | VariableNode;

export interface Constant {
  readonly kind: "string" | "number" | "boolean" | "null" | "enum";
  /** The value as it is printed, so that a string keeps its escapes and a number its digits. */
  readonly text: string;
  /** The JavaScript string that the constant was made from. A schema may find that the string means an enum value. */
  readonly source?: string;
}

export interface ListValue {
  readonly kind: "list";
  readonly items: readonly Value[];
}

export interface ObjectValue {
  readonly kind: "object";
  readonly fields: readonly Argument[];
}

/** A `$name` that is not yet bound to a variable. */
export interface Reference {
  readonly kind: "reference";
  readonly name: string;
  readonly place: Place;
}

/** The declaration of a variable. In a bound tree, each use of the variable is this same object. */
export interface VariableNode {
  readonly kind: "variable";
  readonly name: string;
  /** A type reference without spaces, such as `[ID!]!`. */
  readonly type: string;
  readonly defaultValue: Value | undefined;
  readonly directives: readonly Directive[];
  /**
   * If set, the variable is not declared, and this value is printed at each use. That is so for `null`, `[]` and
   * `{}` with no type.
   */
  readonly literal: Value | undefined;
}

/**
 * Maps a variable or a fragment in a tree to the node that is printed instead: a copy with a type or a new name, or
 * an equal node that it was merged with. Stages record their changes here so that they need not rebuild the tree. A
 * replacement may itself have been replaced.
 */
export type Replacements = ReadonlyMap<object, object>;

/**
 * Follows the replacements from `node` to the node that is printed, which is `node` itself if nothing replaces it.
 */
export function finalNode<T extends object>(replacements: Replacements | undefined, node: T): T {
  const other = replacements?.get(node) as T | undefined;
  return other && other !== node ? finalNode(replacements, other) : node;
}

/** An argument, or a field of an input object. Only a schema's check changes `name` or `value`. */
export interface Argument {
  name: string;
  value: Value;
  /** Where the list of arguments was written. */
  readonly place: Place;
}

export interface Directive {
  readonly name: string;
  readonly args: readonly Argument[];
  readonly place: Place;
}

export type Selection = Field | InlineFragment | Spread;

interface SelectionBase {
  readonly directives: readonly Directive[];
  readonly selections: readonly Selection[];
  /** Where the selection's name was written. */
  readonly place: Place;
}

export interface Field extends SelectionBase {
  readonly kind: "field";
  /** The response key: the field's alias, or else its name. */
  readonly key: string;
  readonly name: string;
  readonly args: readonly Argument[];
  /**
   * The name with a space before it, joined once for all the calls that share a cached leaf. The direct path
   * appends this, and without it the printer would make other calls up to a fifth slower.
   */
  readonly spacedName: string;
}

export interface InlineFragment extends SelectionBase {
  readonly kind: "inline";
  /** The type condition, or `""`. */
  readonly on: string;
}

export interface Spread extends SelectionBase {
  readonly kind: "spread";
  readonly name: string;
  /**
   * The definition. `undefined` before binding, and for a fragment that the caller appends to the query afterwards.
   */
  readonly fragment: FragmentNode | undefined;
}

export interface FragmentNode extends SelectionBase {
  readonly kind: "fragment";
  readonly name: string;
  readonly on: string;
  /** Definitions are printed by rising rank, and within a rank in the order that they are first spread. */
  readonly rank: number;
}

export interface OperationNode {
  readonly kind: OperationKind;
  /** `""` for an anonymous operation. */
  readonly name: string;
  readonly variables: readonly VariableNode[];
  readonly directives: readonly Directive[];
  readonly selections: readonly Selection[];
}

/** The empty list that all nodes share. */
export const NONE: readonly never[] = [];

export function field(
  place: Place,
  key: string,
  name: string,
  args: readonly Argument[] = NONE,
  directives: readonly Directive[] = NONE,
  selections: readonly Selection[] = NONE,
  spacedName: string = ` ${name}`,
): Field {
  return { kind: "field", key, name, args, directives, selections, place, spacedName };
}

export function inlineFragment(
  place: Place,
  on: string,
  directives: readonly Directive[] = NONE,
  selections: readonly Selection[] = NONE,
): InlineFragment {
  return { kind: "inline", on, directives, selections, place };
}

export function spread(place: Place, name: string, directives: readonly Directive[] = NONE): Spread {
  return { kind: "spread", name, directives, selections: NONE, fragment: undefined, place };
}

/**
 * The selection with the given arguments, directives and selections. Returns `node` itself if it has these very
 * lists.
 */
export function withParts(
  node: Selection,
  args: readonly Argument[],
  directives: readonly Directive[],
  selections: readonly Selection[],
): Selection {
  const isSame = directives === node.directives && selections === node.selections;
  if (node.kind === "field")
    return isSame && args === node.args
      ? node
      : field(node.place, node.key, node.name, args, directives, selections, node.spacedName);
  return isSame ? node : { ...node, directives, selections };
}

export function fragmentNode(
  { name, on, rank, place }: Pick<FragmentNode, "name" | "on" | "rank" | "place">,
  directives: readonly Directive[],
  selections: readonly Selection[],
): FragmentNode {
  return { kind: "fragment", name, on, rank, directives, selections, place };
}

/**
 * Joins two lists, and returns one list itself if the other is empty. `markTopLevel` recognises a list of
 * selections by reference, and copying every list would slow a call by up to a fifth.
 */
export function concat<T>(first: readonly T[], second: readonly T[]): readonly T[] {
  if (!first.length) return second;
  return second.length ? [...first, ...second] : first;
}

/**
 * A copy of a list with no room to spare. V8 gives room for 17 items to a list that grows by `push`, which in a large
 * tree of short lists would take more memory than the nodes.
 */
export function compact<T>(list: readonly T[]): T[] {
  return list.slice();
}
