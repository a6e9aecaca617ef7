import type { FragmentNode, Selection } from "./nodes.js";

/** The whitespace of a document. */
export interface Layout {
  /** After `{`, before `}` and between selections. */
  readonly gap: string;
  /** Added to the gap at each level. */
  readonly indent: string;
  /** Between the selections of a field, before the gap. */
  readonly comma: string;
}

export const ONE_LINE: Layout = { gap: " ", indent: "", comma: "" };
export const PRETTY: Layout = { gap: "\n", indent: "  ", comma: "" };

/** Selections without their braces. The fragments that they spread are added to `spread`. */
export function printSelections(
  selections: readonly Selection[],
  layout: Layout = ONE_LINE,
  spread?: Set<FragmentNode>,
  gap: string = layout.gap + layout.indent,
  between: string = gap,
): string {
  let text = "";
  for (const node of selections) {
    if (text) text += between;
    if (typeof node === "string") {
      text += node;
      continue;
    }
    text += node.key && node.key !== node.name ? `${node.key}: ${node.name}` : node.name;
    if (node.args) text += ` (${node.args})`;
    text += node.directives;
    if (node.fragment) spread?.add(node.fragment);
    if (node.selections.length) {
      const inner = gap + layout.indent;
      text += ` {${inner}${printSelections(node.selections, layout, spread, inner, layout.comma + inner)}${gap}}`;
    }
  }
  return text;
}

/** Puts braces around the selections of an operation or a fragment. */
export function printBlock(selections: string, { gap, indent }: Layout = ONE_LINE): string {
  return ` {${gap}${indent}${selections}${gap}}`;
}

export function printFragment(fragment: FragmentNode, layout?: Layout, spread?: Set<FragmentNode>): string {
  const block = printBlock(printSelections(fragment.selections, layout, spread), layout);
  return `fragment ${fragment.name} on ${fragment.on}${fragment.directives}${block}`;
}
