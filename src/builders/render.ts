import type { FragmentNode, Selection } from "../language/nodes.js";
import type { Dictionary } from "../language/objects.js";
import {
  type Layout,
  ONE_LINE,
  PRETTY,
  printBlock,
  printFragment,
  printSelections,
} from "../language/printer.js";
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

/** The pieces of an operation, each already printed. One that is absent is `""`. */
export interface OperationParts {
  kind: OperationKind;
  name: string;
  /** With their parentheses: `($id: ID!)`. */
  declarations: string;
  /** `@cached(ttl: 5)`. */
  directives: string;
  /** Without the outer braces: `book (id: $id) { title }`. */
  selections: string;
}

export function layoutOf(config: OutputConfig): Layout {
  return config.pretty ? PRETTY : ONE_LINE;
}

export function wrapOperation(parts: OperationParts, layout: Layout): string {
  let text: string = parts.kind;
  for (const part of [parts.name, parts.declarations, parts.directives]) if (part) text += ` ${part}`;
  return text + printBlock(parts.selections, layout);
}

/** Prints a tree as a request body, with the fragments that it spreads. */
export function render(
  { kind, name, declarations, values, directives, selections }: BuiltOperation,
  config: OutputConfig,
  layout: Layout = layoutOf(config),
  wrap: (parts: OperationParts, layout: Layout) => string = wrapOperation,
): Payload {
  const spread = new Set<FragmentNode>();
  const parts: OperationParts = {
    kind,
    name,
    declarations: declarations && `(${declarations})`,
    directives: directives.slice(1),
    selections: printSelections(selections, layout, spread),
  };
  const ranks = [wrap(parts, layout)];
  for (const fragment of spread) {
    const rank = fragment.rank + 1;
    ranks[rank] =
      (ranks[rank] ?? "") + (config.pretty ? "\n\n" : " ") + printFragment(fragment, layout, spread);
  }
  const query = spread.size ? ranks.join("") : ranks[0];
  // Read from the text, because an adapter's wrapper may have named the operation itself.
  const operationName = config.includeOperationName && /^\s*\w+\s+(\w+)/.exec(query)?.[1];
  return operationName ? { query, variables: values, operationName } : { query, variables: values };
}
