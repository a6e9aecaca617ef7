import type { FragmentNode, Selection } from "./nodes.js";

export interface Layout {
  readonly pretty?: boolean | undefined;
  /** Goes between the selections of a field. */
  readonly comma?: string;
  /** Gathers the fragments that are spread. */
  spread?: Set<FragmentNode> | undefined;
}

/** Selections without their braces. Each brings one space of its own; `gap` is the rest of what precedes it. */
export function printSelections(
  selections: readonly Selection[],
  layout: Layout = {},
  gap: string = layout.pretty ? "\n " : "",
  comma = "",
  text = "",
): string {
  let before = gap;
  for (const node of selections) {
    text += before + node.label;
    before = comma + gap;
    if (node.args) text += " (" + node.args + ")";
    text += node.directives;
    if (node.fragment) layout.spread = (layout.spread ?? new Set()).add(node.fragment);
    if (node.selections.length) {
      text =
        printSelections(node.selections, layout, gap && gap + "  ", layout.comma, text + " {") + gap + " }";
    }
  }
  return text;
}

/** Puts braces around the selections of an operation or a fragment. */
export function printBlock(selections: string, { pretty }: Layout): string {
  return " {" + selections + (pretty ? "\n}" : " }");
}

export function printFragment(
  { name, on, directives, selections }: FragmentNode,
  layout: Layout = {},
): string {
  return `fragment ${name.slice(3)} on ${on}${directives}${printBlock(printSelections(selections, layout), layout)}`;
}
