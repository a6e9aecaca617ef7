// What may be selected on a type, as a type that does not depend on what was written.
import type { Directives, Skipped } from "../../types/options.js";
import type { Fragment } from "../../values/markers.js";
import type { ArgsOf, Conditions, FieldsOf, Leaves, SchemaTypes } from "./schema.js";

type Inner<S extends SchemaTypes, Field> = Field extends { of: infer Of } ? SelectionOf<S, Of> : readonly [];

type Keys<S extends SchemaTypes, Type, Fields = FieldsOf<S, Type>> = object & {
  readonly [Name in keyof Fields]?: Inner<S, Fields[Name]> | Skipped;
} & { readonly [On in Conditions<S, Type> & string as `... on ${On}`]?: SelectionOf<S, On> | Skipped };

type OptionsOf<S extends SchemaTypes, Fields> = {
  [Name in keyof Fields]: {
    readonly operation: Name | { readonly name: Name; readonly alias?: string };
    readonly variables?: ArgsOf<Fields[Name]>;
    readonly args?: ArgsOf<Fields[Name]>;
    readonly directives?: Directives;
    readonly fields?: Inner<S, Fields[Name]>;
  };
}[keyof Fields];

/** A list of fields for `Type`, to constrain a type parameter by or to use with `satisfies`. */
export type SelectionOf<S extends SchemaTypes, Type> = readonly (
  | Leaves<FieldsOf<S, Type>>
  | "*"
  | Keys<S, Type>
  | OptionsOf<S, FieldsOf<S, Type>>
  | Fragment<Conditions<S, Type> & string>
  | Skipped
  | ""
)[] & {
  /** Never present. A list of this wide type has entries without end, so its result is loose. */
  readonly "~selection"?: Type;
};

/**
 * `never` for a list that is known. For a type parameter, whose entries cannot be checked one by one, the
 * compiler cannot work this out, and compares its constraint with the one property instead.
 */
export type IfGeneric<S extends SchemaTypes, Type, Entries> = {
  generic: SelectionOf<S, Type>;
}[Entries extends unknown ? never : "generic"];
