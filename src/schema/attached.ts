// Stores a schema on the `gqlQuery` that was made for that schema. `paginate` can then read the schema from its
// `schema` option, without importing the code that checks operations.
import type { Lookup } from "./lookup.js";

/** A registered symbol, because the ESM and CJS builds each hold a copy of this file. */
const LOOKUP = /* @__PURE__ */ Symbol.for("gql-braid.lookup");

/** Stores `lookup` in a hidden property of `gqlQuery`, and returns `gqlQuery`. */
export function attachLookup<Builder extends object>(gqlQuery: Builder, lookup: Lookup): Builder {
  return Object.defineProperty(gqlQuery, LOOKUP, { value: lookup });
}

/** The lookup of a loaded schema or a generated module. `undefined` for any other value. */
export function lookupOf(schema: unknown): Lookup | undefined {
  return (schema as { gqlQuery?: { [LOOKUP]?: Lookup } } | null | undefined)?.gqlQuery?.[LOOKUP];
}
