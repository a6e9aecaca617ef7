// The shape of the `Schema` type in a generated module, which is part of its format.

export interface SchemaTypes {
  query: string;
  mutation: string;
  subscription: string;
  /** For each object, interface and union, its fields: `{ type, of?, args? }`. `of` names the type of one with subfields. */
  fields: object;
  /** For each interface and union, the names of its object types. */
  possible: object;
}

export type FieldsOf<S extends SchemaTypes, Type> = S["fields"][Type & keyof S["fields"]];

export type Possible<S extends SchemaTypes, Type> = Type extends keyof S["possible"]
  ? S["possible"][Type]
  : Type;
