// `SelectionOf`: every valid list of fields for a type. The types in check.ts instead check one given list.
import type { Directives, Skipped } from "../../types/options.js";
import type { Fragment } from "../../values/markers.js";
import type { ArgsOf, FieldsOf, LeafNames, SchemaTypes, TypeConditions } from "./schema.js";

type Subfields<S extends SchemaTypes, Field> = Field extends { of: infer Of }
  ? SelectionOf<S, Of>
  : readonly [];

type ObjectEntry<S extends SchemaTypes, Type, Fields = FieldsOf<S, Type>> = object & {
  readonly [Name in keyof Fields]?: Subfields<S, Fields[Name]> | Skipped;
} & { readonly [On in TypeConditions<S, Type> & string as `... on ${On}`]?: SelectionOf<S, On> | Skipped };

type OptionsEntry<S extends SchemaTypes, Fields> = {
  [Name in keyof Fields]: {
    readonly operation: Name | { readonly name: Name; readonly alias?: string };
    readonly variables?: ArgsOf<Fields[Name]>;
    readonly args?: ArgsOf<Fields[Name]>;
    readonly directives?: Directives;
    readonly fields?: Subfields<S, Fields[Name]>;
  };
}[keyof Fields];

/** A list of fields for `Type`, to constrain a type parameter by or to use with `satisfies`. */
export type SelectionOf<S extends SchemaTypes, Type> = readonly (
  | LeafNames<FieldsOf<S, Type>>
  | "*"
  | ObjectEntry<S, Type>
  | OptionsEntry<S, FieldsOf<S, Type>>
  | { readonly [name: string]: OptionsEntry<S, FieldsOf<S, Type>> | Skipped }
  | Fragment<TypeConditions<S, Type> & string>
  | Skipped
  | ""
)[] & {
  /** Never present at run time. Marks a list whose entries are unknown, so that its result is typed loosely. */
  readonly "~selection"?: Type;
};

/**
 * Lets a list of fields be a type parameter, as in `<F extends Selection<"Book">>(fields: F)`. For a concrete list
 * the index is `never`, and so is this type. For a type parameter the compiler cannot resolve the index, so it
 * compares the parameter's constraint with the only property, `SelectionOf`.
 */
export type IfGeneric<S extends SchemaTypes, Type, Entries> = {
  generic: SelectionOf<S, Type>;
}[Entries extends unknown ? never : "generic"];
