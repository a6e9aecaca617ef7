// A variable as the builders hold it: its GraphQL declaration, its value, and where the caller wrote it.
import type { Place } from "../errors/place.js";
import { NONE, type VariableNode } from "../language/nodes.js";

/**
 * A variable with its value. Each place that declares `id` makes its own `Declaration`; registry.ts merges or
 * renames them.
 */
export interface Declaration extends VariableNode {
  readonly place: Place;
  readonly value: unknown;
  /**
   * For an entry of `variables`, the argument that takes it: `{ bookId: { name: "id", value } }` has the argument
   * `id`.
   */
  readonly argument: string;
  /**
   * A number that identifies the root which declares the variable. In a batch, it is the payload's index. -1 for
   * `config.variables`.
   */
  readonly root: number;
}

export function declaration(
  place: Place,
  name: string,
  type: string,
  value: unknown,
  root = -1,
): Declaration {
  return {
    kind: "variable",
    name,
    type,
    defaultValue: undefined,
    directives: NONE,
    literal: undefined,
    place,
    value,
    argument: name,
    root,
  };
}
