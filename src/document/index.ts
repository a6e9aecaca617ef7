// The entry `gql-braid/document`. It is apart from the main entry because it imports the `graphql` package.
export type * from "../types/inferable.js";
export { type TypedDocumentNode, toDocument } from "./to-document.js";
