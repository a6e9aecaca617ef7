import type { FragmentNode, Selection } from "./nodes.js";

export interface Layout {
  readonly config?: { readonly pretty?: boolean | undefined };
  /** Gathers the fragments that are spread. */
  spread?: Set<FragmentNode> | undefined;
}

/** Selections without their braces. Each brings one space of its own; `gap` is the rest of what precedes it. */
export function printSelections(
  selections: readonly Selection[],
  layout: Layout = {},
  gap: string = layout.config?.pretty ? "\n " : "",
  text = "",
): string {
  for (const node of selections) {
    if (gap) text += gap;
    text += node.label;
    if (node.args) text += ` (${node.args})`;
    if (node.directives) text += node.directives;
    if (node.fragment) layout.spread = (layout.spread ?? new Set()).add(node.fragment);
    if (node.selections.length) {
      text = `${printSelections(node.selections, layout, gap && `${gap}  `, `${text} {`) + gap} }`;
    }
  }
  return text;
}

/** Puts braces around the selections of an operation or a fragment. */
export function printBlock(selections: string, layout: Layout): string {
  return ` {${selections}${layout.config?.pretty ? "\n}" : " }"}`;
}

export function printFragment(
  { name, on, directives, selections }: FragmentNode,
  layout: Layout = {},
): string {
  return `fragment ${name.slice(3)} on ${on}${directives}${printBlock(printSelections(selections, layout), layout)}`;
}
