// Selections form a tree. Arguments and directives hang on it as canonical GraphQL text: only the
// parser and the literal reader write that text, from parts they have checked, and nothing edits it.

/** A field with nothing but a name is held as that name. */
export type Selection = string | SelectionNode;

/** A field, an inline fragment or a spread. */
export interface SelectionNode {
  /** The response key of a field; `""` for a fragment. */
  readonly key: string;
  /** A field's name, or `... on T`, `...` or `...F`. */
  readonly name: string;
  /** `a: 1, b: $b`, or `""`. */
  readonly args: string;
  /** Each with a space before it: ` @skip(if: $b)`. */
  readonly directives: string;
  readonly selections: readonly Selection[];
  /** What a spread stands for, unless the caller appends the definition. */
  readonly fragment: FragmentNode | undefined;
}

export interface FragmentNode {
  readonly name: string;
  readonly on: string;
  readonly directives: string;
  readonly selections: readonly Selection[];
  /** Definitions are printed in this order, and then in the order they are spread. */
  readonly rank: number;
}

export const NONE: readonly never[] = [];

export function selectionNode(
  key: string,
  name: string,
  args = "",
  directives = "",
  selections: readonly Selection[] = NONE,
  fragment?: FragmentNode,
): SelectionNode {
  return { key, name, args, directives, selections, fragment };
}

export function spreadNode(
  name: string,
  directives: string,
  fragment: FragmentNode | undefined,
): SelectionNode {
  return selectionNode("", `...${fragment?.name ?? name}`, "", directives, NONE, fragment);
}

/** Spells a bare name out as a node. */
export function expand(selection: Selection): SelectionNode {
  return typeof selection === "string" ? selectionNode(selection, selection) : selection;
}

export function keyOf(selection: Selection): string {
  return typeof selection === "string" ? selection : selection.key;
}

export function isSpread(node: SelectionNode): boolean {
  return /^\.\.\.\w/.test(node.name);
}

/** Joins two comma-separated lists, either of which may be empty. */
export function join(first: string, second: string): string {
  return first && second ? `${first}, ${second}` : first || second;
}
