import assert from "node:assert/strict";
import { gqlBatch } from "gql-braid";
import { execute } from "./resolvers.mjs";

const withoutLocations = ({ errors, ...rest }) =>
  errors ? { ...rest, errors: errors.map(({ locations: _, ...error }) => error) } : rest;

/**
 * Runs payloads alone and as one batch, and throws if the two differ.
 * @returns {"aborted" | "errors" | "clean"}
 */
export function compareBatch(schema, payloads, failEvery) {
  const alone = payloads.map((payload) => {
    const log = [];
    const result = withoutLocations(execute(schema, payload, { log, failEvery }));
    assert.notEqual(result.data, undefined, result.errors?.[0].message);
    return { result, log };
  });
  const log = [];
  const { payload, split } = gqlBatch(payloads, {});
  const results = split(execute(schema, payload, { log, failEvery }));

  // A failed non-null root ends the request there: those before it have run, and all the others are told.
  const culprit = alone.findIndex(({ result }) => result.data === null);
  assert.deepEqual(
    log,
    alone.slice(0, culprit < 0 ? undefined : culprit + 1).flatMap((each) => each.log),
  );
  if (culprit < 0) {
    assert.deepEqual(
      results,
      alone.map(({ result }) => result),
    );
    return results.some(({ errors }) => errors) ? "errors" : "clean";
  }
  for (const [index, { data, errors }] of results.entries()) {
    const own = errors.filter((error) => error.extensions?.code !== "BATCH_ABORTED");
    assert.equal(data, null);
    assert.deepEqual(own, index > culprit ? [] : (alone[index].result.errors ?? []));
    if (index !== culprit) assert.equal(errors.length, own.length + 1);
  }
  return "aborted";
}
