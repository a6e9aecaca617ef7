// Selections form a tree. Arguments and directives hang on it as GraphQL text: only the
// parser and the literal reader write that text, from parts they have checked, and nothing edits it.

/** A field, an inline fragment or a spread. */
export interface Selection {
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
  /** Key and name as printed, with a space before them. Kept so that a shared leaf is joined only once. */
  readonly label: string;
}

export interface FragmentNode {
  /** As it is spread: `...F`. */
  readonly name: string;
  /** Its name before any renaming. */
  readonly written: string;
  readonly on: string;
  readonly directives: string;
  readonly selections: readonly Selection[];
  /** Definitions are printed in this order, and then in the order they are spread. */
  readonly rank: number;
}

export const NONE: readonly never[] = [];

export function selection(
  key: string,
  name: string,
  args = "",
  directives = "",
  selections: readonly Selection[] = NONE,
  fragment?: FragmentNode,
  label: string = key && key !== name ? ` ${key}: ${name}` : ` ${name}`,
): Selection {
  return { key, name, args, directives, selections, fragment, label };
}

export function spreadOf(fragment: FragmentNode | undefined, directives?: string, name = ""): Selection {
  return selection("", fragment?.name ?? name, "", directives, NONE, fragment);
}

export function isSpread(node: Selection): boolean {
  return /^\.\.\.\w/.test(node.name);
}

/** Joins two comma-separated lists, either of which may be empty. */
export function join(first: string, second: string): string {
  return first && second ? `${first}, ${second}` : first || second;
}
