// Stores a schema on the `gqlQuery` that was made for that schema. `paginate` or `decode` can then read the schema
// from its `schema` argument, without importing the code that checks operations.
import { expected, fail, type Place } from "../errors/place.js";
import type { Lookup } from "./lookup.js";

/** A registered symbol, because the ESM and CJS builds each hold a copy of this file. */
const LOOKUP = /* @__PURE__ */ Symbol.for("gql-braid.lookup");

/** Stores `lookup` in a hidden property of `gqlQuery`, and returns `gqlQuery`. */
export function attachLookup<Builder extends object>(gqlQuery: Builder, lookup: Lookup): Builder {
  return Object.defineProperty(gqlQuery, LOOKUP, { value: lookup });
}

/** The lookup of a loaded schema or a generated module. Refuses any other value, and a module of format 1. */
export function requireLookup(place: Place, schema: unknown): Lookup {
  const lookup =
    (schema as { gqlQuery?: { [LOOKUP]?: Lookup } } | null | undefined)?.gqlQuery?.[LOOKUP] ??
    expected(place, "the result of loadSchema, or a generated module from import * as schema");
  if (!lookup.hasFullDetail)
    fail(
      place,
      "SCHEMA_FORMAT",
      "this module has format 1, which does not say which fields are lists. Generate it again.",
    );
  return lookup;
}
