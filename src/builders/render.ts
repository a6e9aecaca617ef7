import type { Selection } from "../language/nodes.js";
import type { Dictionary } from "../language/objects.js";
import { type Layout, printBlock, printFragment, printSelections } from "../language/printer.js";
import type { OperationKind, OutputConfig } from "../types/options.js";
import type { Payload } from "../types/payload.js";

/** An operation whose names are all settled. */
export interface Operation extends Layout {
  readonly config: OutputConfig;
  readonly kind: OperationKind;
  name: string;
  readonly declarations: string;
  readonly values: Dictionary;
  directives: string;
  selections: readonly Selection[];
}

function wrapOperation(operation: Operation, selections: string): string {
  let text: string = operation.kind;
  if (operation.name) text += ` ${operation.name}`;
  if (operation.declarations) text += ` (${operation.declarations})`;
  return text + operation.directives + printBlock(selections, operation);
}

/** Prints a tree as a request body, with the fragments that it spreads. `wrap` writes the rest around the selections. */
export function render(operation: Operation, wrap: typeof wrapOperation = wrapOperation): Payload {
  let query = wrap(operation, printSelections(operation.selections, operation));
  if (operation.spread) {
    const ranks: string[] = [];
    for (const fragment of operation.spread) {
      ranks[fragment.rank] =
        (ranks[fragment.rank] ?? "") +
        (operation.config.pretty ? "\n\n" : " ") +
        printFragment(fragment, operation);
    }
    query += ranks.join("");
  }
  const payload: Payload = { query, variables: operation.values };
  if (operation.config.includeOperationName && operation.name) payload.operationName = operation.name;
  return payload;
}
