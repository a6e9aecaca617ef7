// Walks a tree and replaces its uses of variables and its spreads. A part in which nothing changes is returned as
// the same object, so most of a tree is never copied.
import {
  type Argument,
  type Directive,
  NONE,
  type Reference,
  type Selection,
  type Spread,
  type Value,
  type VariableNode,
  withParts,
} from "./nodes.js";

/** Returns the value to put in place of a use of a variable. */
export type Substitute = (use: Reference | VariableNode) => Value;

/** As `map`, but gives back the same list if no item changed. */
export function mapShared<From, To>(items: readonly From[], change: (item: From) => To): readonly To[] {
  let copy: unknown[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const changed = change(items[index]);
    if (Object.is(changed, items[index])) continue;
    copy ??= items.slice();
    copy[index] = changed;
  }
  return (copy ?? items) as readonly To[];
}

function substituteInValue(value: Value, substitute: Substitute): Value {
  if (value.kind === "reference" || value.kind === "variable") return substitute(value);
  if (value.kind === "list") {
    const items = mapShared(value.items, (item) => substituteInValue(item, substitute));
    return items === value.items ? value : { kind: "list", items };
  }
  if (value.kind !== "object") return value;
  const fields = substituteInArguments(value.fields, substitute);
  return fields === value.fields ? value : { kind: "object", fields };
}

export function substituteInArguments(
  args: readonly Argument[],
  substitute: Substitute,
): readonly Argument[] {
  if (!args.length) return args;
  return mapShared(args, (argument) => {
    const value = substituteInValue(argument.value, substitute);
    return value === argument.value ? argument : { ...argument, value };
  });
}

export function substituteInDirectives(
  directives: readonly Directive[],
  substitute: Substitute,
): readonly Directive[] {
  if (!directives.length) return directives;
  return mapShared(directives, (directive) => {
    const args = substituteInArguments(directive.args, substitute);
    return args === directive.args ? directive : { ...directive, args };
  });
}

export interface Substitution {
  readonly variable: Substitute;
  readonly spread: (node: Spread) => Spread;
  /** Called with the selections of each node, after their substitution. The list is empty for a leaf. */
  readonly onSet?: (selections: readonly Selection[]) => void;
}

/** Visits the selections in the order that they are written. */
export function substituteInSelections(
  selections: readonly Selection[],
  substitution: Substitution,
): readonly Selection[] {
  const { variable, spread, onSet } = substitution;
  return mapShared(selections, (written) => {
    const node = written.kind === "spread" ? spread(written) : written;
    const args = node.kind === "field" ? substituteInArguments(node.args, variable) : NONE;
    const directives = substituteInDirectives(node.directives, variable);
    const inner = node.selections.length
      ? substituteInSelections(node.selections, substitution)
      : node.selections;
    onSet?.(inner);
    return withParts(node, args, directives, inner);
  });
}
