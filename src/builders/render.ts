// The last stage: prints a settled operation as a request body.
import type { OperationNode, Replacements } from "../language/nodes.js";
import { type Layout, printDefinitions, printOperation } from "../language/printer.js";
import type { OutputConfig } from "../types/options.js";
import type { Payload } from "../types/payload.js";
import type { Dictionary } from "../values/objects.js";

/** An operation whose keys and names are all settled, with the values of its variables. */
export interface Operation extends OperationNode {
  readonly values: Dictionary;
  readonly replacements: Replacements | undefined;
}

/** The query text holds the operation, and then the definitions of the fragments that it spreads. */
export function render(operation: Operation, config: OutputConfig): Payload {
  const layout: Layout = {
    isPretty: config.pretty,
    spreads: undefined,
    replacements: operation.replacements,
  };
  const query = printOperation(operation, layout) + printDefinitions(layout);
  const payload: Payload = { query, variables: operation.values };
  if (config.includeOperationName && operation.name) payload.operationName = operation.name;
  return payload;
}
