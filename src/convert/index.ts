// The entry point `gql-braid/convert`.
export type * from "../types/inferable.js";
export type { Converted } from "./entries.js";
export { fromGotql, literal } from "./gotql.js";
export { type FromGraphQLOptions, fromGraphQL } from "./graphql.js";
export { type FromJsonOptions, fromJson } from "./json.js";
export { fieldsFromJsonSchema, type JsonSchemaOptions } from "./json-schema.js";
export { EnumType, VariableType } from "./json-values.js";
export { fieldsFromPaths } from "./paths.js";
export { fromStruct } from "./struct.js";
export { toJson } from "./to-json.js";
