import type { Place } from "../errors/place.js";
import { NONE, type VariableNode } from "../language/nodes.js";

/** A variable of a payload, with its value. */
export interface Declaration extends VariableNode {
  readonly place: Place;
  value: unknown;
  /** The argument that it is passed as, if it is an entry of `variables`. */
  argument: string;
  /** The index of the first root that has it; -1 for an entry of the config. */
  root: number;
  isUsed: boolean;
  /** An earlier one that has another name, though GraphQL could take the two for equal. */
  likeness: Declaration | undefined;
}

export function declaration(place: Place, name: string, type: string, value: unknown): Declaration {
  return {
    kind: "variable",
    written: name,
    name,
    sameAs: undefined,
    type,
    defaultValue: undefined,
    directives: NONE,
    literal: undefined,
    place,
    value,
    argument: name,
    root: -1,
    isUsed: false,
    likeness: undefined,
  };
}
