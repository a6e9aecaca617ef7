// Lists the root fields of a payload, and says which of them a response must hold.
import type { Argument, Directive, Selection } from "../language/nodes.js";
import type { Part } from "./part.js";

export interface RootField {
  /** The response key as the payload wrote it, before any renaming in a batch. */
  readonly key: string;
  readonly name: string;
  readonly args: readonly Argument[];
  /** Whether the response must hold the field. False if a directive may leave the field out. */
  readonly isExpected: boolean;
}

/** The value of a directive's `if` argument: a literal, or a variable's value or default. */
function conditionOf({ args }: Directive, { operation, values }: Part): unknown {
  const value = args.find(({ name }) => name === "if")?.value;
  if (value?.kind !== "reference") return value?.kind === "boolean" ? value.text === "true" : undefined;
  const fallback = operation.variables.find(({ name }) => name === value.name)?.defaultValue;
  return values[value.name] ?? (fallback?.kind === "boolean" && fallback.text === "true");
}

/** Whether `@skip` or `@include` with this condition leaves a selection in. `undefined` for another directive. */
export function conditionHolds(directive: string, condition: unknown): boolean | undefined {
  if (directive === "include") return condition === true;
  return directive === "skip" ? condition !== true : undefined;
}

/** Whether a selection is sure to be run. An unknown directive might leave it out, and so counts against it. */
function isIncluded({ directives }: Selection, part: Part): boolean {
  return directives.every((directive) => conditionHolds(directive.name, conditionOf(directive, part)));
}

/** The spec's `CollectFields()` for the root type, to which every valid fragment applies. */
export function rootFields(part: Part): RootField[] {
  const fields: RootField[] = [];
  const visited = new Set<string>();
  function collect(selections: readonly Selection[], isParentExpected: boolean): void {
    for (const node of selections) {
      const isExpected = isParentExpected && isIncluded(node, part);
      if (node.kind === "field") fields.push({ key: node.key, name: node.name, args: node.args, isExpected });
      else if (node.kind === "inline") collect(node.selections, isExpected);
      else if (!visited.has(`${node.name} ${isExpected}`)) {
        visited.add(`${node.name} ${isExpected}`);
        collect(part.document.fragments.get(node.name)?.selections ?? [], isExpected);
      }
    }
  }
  collect(part.operation.selections, true);
  return fields;
}
