// Checks that what is passed to `split` is a GraphQL response, and is the response to this batch.
import { at, expected, quote, start } from "../errors/place.js";
import type { GqlResult } from "../types/response.js";
import { type Dictionary, isArray, isObject } from "../values/objects.js";
import type { Member } from "./owners.js";
import { rootFields } from "./root-fields.js";

const LABEL = "split response";
const RESULT_KEYS: readonly string[] = ["data", "errors", "extensions"];

export function checkResponse(response: unknown): GqlResult<Dictionary> {
  const place = start(LABEL);
  if (!isObject(response) || (response.data === undefined && !response.errors)) {
    expected(place, "a GraphQL response, with data or errors");
  }
  if (!isObject(response.data ?? {})) expected(at(place, "data"), "an object or null");
  if (!isArray(response.errors ?? [])) expected(at(place, "errors"), "a list");
  return response;
}

/** A key without what an HTTP library changes when it converts case: `all_books` and `allBooks` give `allbooks`. */
export function withoutCase(key: string): string {
  return key.replace(/[_-]/g, "").toLowerCase();
}

/**
 * Whether `data` holds a root that was asked for, in any case. A server that ignores an alias answers under the
 * field's name.
 */
function hasAnyRoot(data: unknown, members: readonly Member[]): boolean {
  const found = new Set(isObject(data) ? Object.keys(data).map(withoutCase) : []);
  return members.some(({ part, keys }) =>
    rootFields(part).some(
      ({ key, name }) => found.has(withoutCase(keys.get(key) ?? key)) || found.has(withoutCase(name)),
    ),
  );
}

/**
 * Whether the caller passed axios's whole response in place of its body. axios keeps the body under `data`, so its
 * response looks like a GraphQL result, especially if a root field is called `data` too.
 */
function isAxiosResponse(response: GqlResult<Dictionary>, members: readonly Member[]): boolean {
  const body = response.data;
  if (!body || !("status" in response && "config" in response)) return false;
  if (!Object.keys(body).every((key) => RESULT_KEYS.includes(key))) return false;
  return (
    !hasAnyRoot(body, members) || hasAnyRoot(body.data, members) || ("data" in body && isArray(body.errors))
  );
}

/**
 * As `checkResponse`, but also refuses a response with no errors that has no `data`, is axios's whole response, or
 * has only fields that were not asked for. Unknown keys beside `data` are allowed, since graphql-request and Apollo
 * Client add their own.
 */
export function checkAnswer(given: unknown, members: readonly Member[]): GqlResult<Dictionary> {
  const response = checkResponse(given);
  const { data, errors } = response;
  const place = start(LABEL);
  if (errors?.length) return response;
  if (data === undefined) expected(place, "a GraphQL response, with data or errors");
  if (isAxiosResponse(response, members))
    expected(place, "a GraphQL response, not the whole response of axios. Pass its body, response.data");
  const key = Object.keys(data ?? {}).find((each) => withoutCase(each) !== "typename");
  if (key !== undefined && !hasAnyRoot(data, members))
    expected(
      at(place, "data"),
      `a field that the batch asked for, found ${quote(key)}. Pass the body of the response to this batch`,
    );
  return response;
}
