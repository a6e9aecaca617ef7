export type * from "../types/inferable.js";
export { type TypedDocumentNode, toDocument } from "./to-document.js";
