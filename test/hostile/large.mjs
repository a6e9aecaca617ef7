// Builds input that is large but within the limit, and prints the length of each result. Run it under a small heap.
import { fragment, gqlBatch, gqlQuery } from "gql-braid";
import { fieldsFromPaths } from "gql-braid/convert";

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const shared = [fragment("F", "T", ["id"])];

const roots = () => times(200_000, (index) => ({ operation: `k${index}: a`, fields: shared }));
console.log(gqlQuery(roots()).query.split("...F").length - 1);
const payloads = () =>
  times(60_000, (id) => ({ query: "query ($id: Int) { a(id: $id) { b } }", variables: { id } }));
console.log(Object.keys(gqlBatch(payloads()).payload.variables).length);
console.log(fieldsFromPaths(times(200_000, (index) => `a${index}.b.c.d`)).length);
