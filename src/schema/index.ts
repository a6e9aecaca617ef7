// The entry point `gql-braid/schema`.
export type * from "../types/inferable.js";
export type { EnumValue, Fragment, Param, RawValue, Variable } from "../values/markers.js";
export { createBuilders } from "./builders.js";
export { type LoadedSchema, loadSchema } from "./load.js";
export type { Builder, Builders, FragmentBuilder, GeneratedBuilders } from "./types/builders.js";
export type { SchemaParams } from "./types/params.js";
export type { SchemaFieldResult, SchemaResult } from "./types/result.js";
export type { SelectionOf } from "./types/selection.js";
