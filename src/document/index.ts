export { type TypedDocumentNode, toDocument } from "./to-document.js";
