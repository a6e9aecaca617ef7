// The state that the files of the schema check share.
import type { Bound } from "../../builders/bind/bind.js";
import type { GqlBuildErrorCode } from "../../errors/error.js";
import { fail, type Place } from "../../errors/place.js";
import type { Field, FragmentNode } from "../../language/nodes.js";
import type { Declaration } from "../../variables/declaration.js";
import type { Lookup, TypeInfo } from "../lookup.js";

/** The state of one check of an operation against a schema. */
export class Checker {
  /**
   * A function that throws, for each error that an adapter could still mend by reshaping the options, such as a
   * field with no subfields. The functions are called only when there is no adapter. An unknown field or argument,
   * or a field's missing argument, is thrown at once instead.
   */
  readonly deferredErrors: (() => never)[] = [];
  /** For each variable that is used where the schema expects a type: the type that fits every use. */
  readonly variableTypes = new Map<Declaration, string>();
  /** The entries of a field's `variables` that become arguments of that field. */
  readonly passedAsArguments = new Set<Declaration>();
  /** The variables in `passedAsArguments` that were written as a descriptor, such as `{ name: "id", value: 1 }`. */
  readonly givenAsDescriptors = new Set<Declaration>();
  /**
   * Each literal that the check replaced, as an adapter must get it: a JavaScript string where the schema expects an
   * enum, or the value of a custom scalar.
   */
  readonly rewritten: { readonly place: Place; readonly value: unknown }[] = [];
  /** For each checked field: the type of its result, and the type on which the field was selected. */
  readonly fields = new Map<Field, { readonly type: string; readonly parent: TypeInfo }>();
  readonly checkedFragments = new Set<FragmentNode>();

  constructor(
    readonly lookup: Lookup,
    readonly bound: Bound,
  ) {}
}

/** Records an error in `checker.deferredErrors`, and lets the check go on. */
export function deferError(
  { deferredErrors }: Checker,
  place: Place,
  code: GqlBuildErrorCode,
  sentence: string,
): void {
  deferredErrors.push(() => fail(place, code, sentence));
}
