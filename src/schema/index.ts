// The entry point `gql-braid/schema`.
export type * from "../types/inferable.js";
export type { EnumValue, Fragment, Param, RawValue, Variable } from "../values/markers.js";
export { createBuilders } from "./builders.js";
export { type LoadedSchema, loadSchema } from "./load.js";
export type {
  Builder,
  Builders,
  FieldBuilder,
  FragmentBuilder,
  GeneratedBuilders,
} from "./types/builders.js";
export type { EnumValueDescription, FieldDescription, TypeDescription } from "./types/forms.js";
export type { SchemaParams } from "./types/params.js";
export type { SchemaFieldResult, SchemaResult } from "./types/result.js";
export type { Decoded, Encoded, ScalarInput, ScalarResult } from "./types/scalars.js";
export type { SelectionOf } from "./types/selection.js";
export { allFields } from "./values/all-fields.js";
export { decode } from "./values/decode.js";
export { getType } from "./values/get-type.js";
export { withScalars } from "./values/scalars.js";
export { toInput } from "./values/to-input.js";
