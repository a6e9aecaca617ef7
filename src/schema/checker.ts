import type { Bound } from "../builders/settle/bind.js";
import type { GqlBuildErrorCode } from "../errors/error.js";
import { fail, type Place } from "../errors/place.js";
import type { Field, FragmentNode } from "../language/nodes.js";
import type { Declaration } from "../variables/declaration.js";
import type { Lookup, TypeInfo } from "./lookup.js";

/** The state of one check of an operation against a schema. */
export interface Checker {
  readonly lookup: Lookup;
  readonly bound: Bound;
  /** What would not validate. An adapter may still mend it, unlike an unknown name or a missing argument. */
  readonly faults: (() => never)[];
  /** For each variable that the schema has a type for: the type that fits all its uses. */
  readonly wanted: Map<Declaration, string>;
  /** The entries of `variables` that are passed as arguments. */
  readonly passed: Set<Declaration>;
  /** The variables whose input has been found to be a descriptor, as when `name` renames the argument. */
  readonly described: Set<Declaration>;
  /** Where a JavaScript string was made an enum value. */
  readonly enums: { readonly place: Place; readonly name: string }[];
  /** The type of each field's result, and the type that it is a field of. */
  readonly fields: Map<Field, { readonly type: string; readonly parent: TypeInfo }>;
  readonly fragments: Set<FragmentNode>;
}

export function noteFault(
  { faults }: Checker,
  place: Place,
  code: GqlBuildErrorCode,
  sentence: string,
): void {
  faults.push(() => fail(place, code, sentence));
}
