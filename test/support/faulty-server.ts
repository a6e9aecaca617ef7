// A server whose limits, outages and faults come in words that no table holds. graphql-js runs what it lets through.
import { executeSync, GraphQLError, getOperationAST, parse, validate, valueFromASTUntyped } from "graphql";
import { createSchema } from "graphql-yoga";

const resolve = (_, { number }, { atRoot }) => atRoot(number) ?? { number };
const roots = { issue: resolve, other: resolve, must: resolve };
const fields = "issue(number: Int): Issue, other(number: Int): Issue, must(number: Int!): Issue!";
export const faultySchema = createSchema({
  typeDefs: `type Issue { number: Int, votes: Int } type Query { ${fields} } type Mutation { ${fields} }`,
  resolvers: {
    Query: roots,
    Mutation: roots,
    Issue: { votes: (_, __, { isSubgraphDown }) => (isSubgraphDown ? null : 1) },
  },
});

export const asking = (number, { kind = "query", field = "issue", type = "Int!", leaf = "number" } = {}) => ({
  query: `${kind} ($number: ${type}) { issue: ${field}(number: $number) { ${leaf} } }`,
  variables: { number },
});

export const pathless = (message, status = 200) => [status, { errors: [{ message }] }];

const checked = new Map();

/** Jobs send the same text again and again, and validating it takes most of this server's time. */
function check(query) {
  if (!checked.has(query)) {
    if (checked.size > 500) checked.clear();
    const document = parse(query);
    checked.set(query, { document, errors: validate(faultySchema, document) });
  }
  return checked.get(query);
}

/** Gives `count` in each window, or with `isSteady` as a bucket that refills all the time. */
function createQuota({ count, windowMs, isSteady }) {
  let [left, time] = [count, Date.now()];
  return (cost) => {
    const passed = Date.now() - time;
    if (isSteady) [left, time] = [Math.min(count, left + (passed / windowMs) * count), Date.now()];
    else if (passed >= windowMs) [left, time] = [count, Date.now()];
    if (left < cost) return false;
    left -= cost;
    return true;
  };
}

/**
 * - `limit`: above `roots`, it refuses the `"request"`, `"every"` root, or those `"after"` that many.
 * - `quota`: it refuses a root, or with `reply` the request. With `isCheckedFirst`, it runs no root unless all fit, as
 *   @envelop/rate-limiter does. With `countsRequests`, each request costs one.
 * - `outage`: from its request number `from`, it gives `reply` for `ms`. With no `reply`, only the subgraph that
 *   holds `votes` is down.
 * - `loader`: a missing number fails every root of its field, or of its group of `size` such roots.
 * - `faultOf(number)`: that payload is `"missing"`, `"spoils"` the roots after it, or draws a reply of its own.
 */
export function createFaultyServer({ limit, quota, outage, loader, faultOf = () => undefined, words = {} }) {
  const { large = "E17", busy = "E17", missing = "Niet gevonden", spoilt = "Afgebroken" } = words;
  const notFound = (number) => (typeof missing === "function" ? missing(number) : `${missing} ${number}`);
  const take = quota ? createQuota(quota) : () => true;
  const server = { requests: 0, written: [], answer };
  let downSince: number;

  /** The missing number that the root at `position` is loaded with, if there is one. */
  function missingBeside(roots, position) {
    const same = roots.filter(({ name }) => name === roots[position].name);
    const size = loader.size ?? same.length;
    const start = Math.floor(same.indexOf(roots[position]) / size) * size;
    return same.slice(start, start + size).find(({ number }) => faultOf(number) === "missing")?.number;
  }

  function refuseRoots(roots) {
    const errors = roots.map(({ name, key }) => ({
      message: `You are trying to access '${name}' too often`,
      path: [key],
    }));
    return [200, { errors }, { "retry-after": `${quota.windowMs / 1000}s` }];
  }

  function answer({ query, variables = {} }) {
    if (++server.requests === outage?.from) downSince = Date.now();
    const isDown = Date.now() < downSince + outage?.ms;
    if (isDown && outage.reply) return outage.reply;
    const drawn = Object.values(variables)
      .map(faultOf)
      .find((fault) => Array.isArray(fault) || fault === "drop");
    if (drawn) return drawn;
    const { document, errors } = check(query);
    if (errors.length) return [400, { errors }];
    const { operation, selectionSet } = getOperationAST(document);
    const roots = selectionSet.selections.map(({ alias, name, arguments: [first] }) => ({
      key: (alias ?? name).value,
      name: name.value,
      number: first && valueFromASTUntyped(first.value, variables),
    }));
    const size = roots.length;
    if (limit?.refuses === "request" && size > limit.roots) return limit.reply ?? pathless(large, 400);
    if (quota?.isCheckedFirst && !take(size)) return refuseRoots(roots);
    if (quota?.reply && !quota.isCheckedFirst && !take(quota.countsRequests ? 1 : size)) return quota.reply;

    let [count, isSpoilt] = [0, false];
    function atRoot(number) {
      count++;
      if ({ every: size, after: count }[limit?.refuses] > limit?.roots) return new GraphQLError(large);
      if (!quota?.reply && !quota?.isCheckedFirst && !take(1)) return new GraphQLError(busy);
      if (isSpoilt) return new GraphQLError(spoilt);
      isSpoilt = faultOf(number) === "spoils";
      const badKey = loader && missingBeside(roots, count - 1);
      if (badKey !== undefined) return new GraphQLError(notFound(badKey));
      if (faultOf(number)) return new GraphQLError(notFound(number));
      if (operation === "mutation") server.written.push(number);
    }
    const contextValue = { atRoot, isSubgraphDown: isDown };
    const result = executeSync({ schema: faultySchema, document, variableValues: variables, contextValue });
    if (!isDown || !query.includes("votes")) return [200, result];
    return [200, { ...result, errors: [...(result.errors ?? []), { message: "E17" }] }];
  }
  return server;
}
