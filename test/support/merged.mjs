import assert from "node:assert/strict";
import { getOperationAST, parse, validate } from "graphql";
import { execute } from "./resolvers.mjs";

export const problemsOf = (schema, { query }) => validate(schema, parse(query)).map(({ message }) => message);

/** For each root of a payload, the response keys of its fields in order, seen through fragments. */
export function keysByRoot({ query }) {
  const document = parse(query);
  const keysOf = (node) => {
    if (node.kind === "Field") return [(node.alias ?? node.name).value];
    const body = node.selectionSet
      ? node
      : document.definitions.find((each) => each.typeCondition && each.name.value === node.name.value);
    return body.selectionSet.selections.flatMap(keysOf);
  };
  return getOperationAST(document).selectionSet.selections.map(keysOf);
}

function assertHolds(whole, part) {
  if (typeof part !== "object" || !part) return assert.equal(whole, part);
  for (const [key, value] of Object.entries(part)) assertHolds(whole?.[key], value);
}

/** Throws unless each root of `merged` finds under its keys what it gets alone, with the same writes in the same order. */
export function assertFaithful(schema, merged, lonePayloads) {
  const [log, loneLog] = [[], []];
  const { data, errors } = execute(schema, merged, { log });
  assert.equal(errors, undefined);
  const mergedKeys = keysByRoot(merged);
  for (const [index, lone] of lonePayloads.entries()) {
    const alone = execute(schema, lone, { log: loneLog }).data;
    const fates = new Map();
    for (const [position, key] of keysByRoot(lone)[0].entries()) {
      const fate = mergedKeys[index][position];
      assert.equal(fates.get(key) ?? fate, fate, `${key} has two fates`);
      fates.set(key, fate);
      if (key in alone) assertHolds(data[fate], alone[key]);
    }
  }
  assert.deepEqual(log, loneLog);
}
