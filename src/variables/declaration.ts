import type { Place } from "../errors/place.js";
import { NONE, type VariableNode } from "../language/nodes.js";

/** A variable of a payload, with its value. */
export interface Declaration extends VariableNode {
  readonly place: Place;
  readonly value: unknown;
  /** The argument that it is passed as, if it is an entry of `variables`. */
  readonly argument: string;
  /** The index of the root that has it; -1 for one that belongs to none. */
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
