import type { Selection } from "../language/nodes.js";
import type { Dictionary } from "../language/objects.js";
import { type Layout, printBlock, printFragment, printSelections } from "../language/printer.js";
import type { OperationKind, OutputConfig } from "../types/options.js";
import type { Payload } from "../types/payload.js";

/** An operation whose names are all settled. */
export interface BuiltOperation {
  readonly kind: OperationKind;
  readonly name: string;
  readonly declarations: string;
  readonly values: Dictionary;
  readonly directives: string;
  readonly selections: readonly Selection[];
}

/** Writes the operation around its printed selections. */
export type Wrap = (operation: BuiltOperation, selections: string, layout: Layout) => string;

function wrapOperation(
  { kind, name, declarations, directives }: BuiltOperation,
  selections: string,
  layout: Layout,
): string {
  return (
    kind +
    (name && " " + name) +
    (declarations && " (" + declarations + ")") +
    directives +
    printBlock(selections, layout)
  );
}

/** Prints a tree as a request body, with the fragments that it spreads. */
export function render(
  operation: BuiltOperation,
  { pretty, includeOperationName }: OutputConfig,
  wrap: Wrap = wrapOperation,
  comma = "",
): Payload {
  const layout: Layout = { pretty, comma, spread: undefined };
  let query = wrap(operation, printSelections(operation.selections, layout), layout);
  if (layout.spread) {
    const ranks: string[] = [];
    for (const fragment of layout.spread) {
      ranks[fragment.rank] =
        (ranks[fragment.rank] ?? "") + (pretty ? "\n\n" : " ") + printFragment(fragment, layout);
    }
    query += ranks.join("");
  }
  const payload: Payload = { query, variables: operation.values };
  // Read from the text, because an adapter's wrapper may have named the operation itself.
  const name = includeOperationName && /^\s*\w+\s+(\w+)/.exec(query);
  if (name) payload.operationName = name[1];
  return payload;
}
