// GraphQL as a tree. Nodes are read-only, but for arguments, which a schema may put right.
import type { Place } from "../errors/place.js";
import type { OperationKind } from "../types/options.js";

export type Value = Constant | ListValue | ObjectValue | Reference | VariableNode;

export interface Constant {
  readonly kind: "string" | "number" | "boolean" | "null" | "enum";
  /** As it is printed, so that a string keeps its escapes and a number its digits. */
  readonly text: string;
  /** The JavaScript string that this was made from. A schema may know that it means an enum value. */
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

/** The declaration of a variable. Each use of it is this same node. */
export interface VariableNode {
  readonly kind: "variable";
  readonly name: string;
  /** A type reference without spaces, such as `[ID!]!`. */
  readonly type: string;
  readonly defaultValue: Value | undefined;
  readonly directives: readonly Directive[];
  /** What is written at each use in place of a variable that is not declared after all. */
  readonly literal: Value | undefined;
}

/**
 * For a variable or a fragment in a tree, the one that is printed in its stead: a typed, renamed or equal one.
 * That may have a stand-in too.
 */
export type StandIns = ReadonlyMap<object, object>;

export function standIn<T extends object>(standIns: StandIns | undefined, node: T): T {
  const other = standIns?.get(node) as T | undefined;
  return other && other !== node ? standIn(standIns, other) : node;
}

/** An argument, or a field of an input object. Only a schema changes one. */
export interface Argument {
  name: string;
  value: Value;
  /** Where the list that holds it was written. */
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
  /** Where its name was written. */
  readonly place: Place;
}

export interface Field extends SelectionBase {
  readonly kind: "field";
  /** The response key: its alias, or else its name. */
  readonly key: string;
  readonly name: string;
  readonly args: readonly Argument[];
  /** Its name with a space before it, so that a name which many payloads share is joined once. */
  readonly label: string;
}

export interface InlineFragment extends SelectionBase {
  readonly kind: "inline";
  /** The type condition, or `""`. */
  readonly on: string;
}

export interface Spread extends SelectionBase {
  readonly kind: "spread";
  readonly name: string;
  /** Absent until it is bound, and where the caller appends the definition. */
  readonly fragment: FragmentNode | undefined;
}

export interface FragmentNode extends SelectionBase {
  readonly kind: "fragment";
  readonly name: string;
  readonly on: string;
  /** Definitions are printed in this order, and then in the order they are spread. */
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

export const NONE: readonly never[] = [];

export function field(
  place: Place,
  key: string,
  name: string,
  args: readonly Argument[] = NONE,
  directives: readonly Directive[] = NONE,
  selections: readonly Selection[] = NONE,
  label: string = ` ${name}`,
): Field {
  return { kind: "field", key, name, args, directives, selections, place, label };
}

export function inlineFragment(
  place: Place,
  on: string,
  directives: readonly Directive[] = NONE,
  selections: readonly Selection[] = NONE,
): InlineFragment {
  return { kind: "inline", on, directives, selections, place };
}

export function spread(
  place: Place,
  name: string,
  directives: readonly Directive[] = NONE,
  fragment?: FragmentNode,
): Spread {
  return { kind: "spread", name, directives, selections: NONE, fragment, place };
}

/** The selection with other arguments, directives and selections; or itself, if they are the ones that it has. */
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
      : field(node.place, node.key, node.name, args, directives, selections, node.label);
  if (isSame) return node;
  return node.kind === "inline"
    ? inlineFragment(node.place, node.on, directives, selections)
    : spread(node.place, node.name, directives, node.fragment);
}

export function fragmentNode(
  { name, on, rank, place }: Pick<FragmentNode, "name" | "on" | "rank" | "place">,
  directives: readonly Directive[],
  selections: readonly Selection[],
): FragmentNode {
  return { kind: "fragment", name, on, rank, directives, selections, place };
}

/** Joins two lists, and makes no new one if either is empty. */
export function concat<T>(first: readonly T[], second: readonly T[]): readonly T[] {
  if (!first.length) return second;
  return second.length ? [...first, ...second] : first;
}
