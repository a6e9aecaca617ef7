// Tells from an answer whether the mutations in its request ran. Where it is in doubt, they may have.
import { type Answer, hasPath } from "../client/answer.js";
import { judge } from "../client/judge.js";
import type { GqlError } from "../types/response.js";

/** With these, no connection was made. */
const NOT_CONNECTED: readonly unknown[] = [
  "ECONNREFUSED",
  "ENOTFOUND",
  "EAI_AGAIN",
  "UND_ERR_CONNECT_TIMEOUT",
];
const INVALID: readonly unknown[] = [
  "GRAPHQL_PARSE_FAILED",
  "GRAPHQL_VALIDATION_FAILED",
  "validation-failed",
];

function wasNotConnected(cause: unknown): boolean {
  const error = cause as { code?: unknown; cause?: { code?: unknown } } | undefined;
  return NOT_CONNECTED.includes(error?.cause?.code ?? error?.code);
}

/** GitHub's validation errors have a path too, which starts at the operation or a fragment. */
function isFromResolver(error: GqlError): boolean {
  return hasPath(error) && !/^(mutation|fragment)\b/.test(`${error.path?.[0]}`);
}

export function ranNothing(answer: Answer): boolean {
  const { status, result, failure } = answer;
  if (status === undefined) return wasNotConnected(failure?.cause);
  if (status >= 499 || result?.data || result?.errors?.some(isFromResolver)) return false;
  if (status >= 300) return true;
  // A quota that this very request used up shows in the headers as well, so only the body counts.
  const { reason } = answer.isClassified
    ? answer
    : judge({ status, headers: new Headers(), body: answer.body });
  if (reason === "throttled" || reason === "unauthorized") return true;
  // By the spec, an answer has a `data` key once execution has begun.
  if (!result || "data" in result) return false;
  return (
    reason === "too-large" ||
    !!result.errors?.every((error) => error?.locations || INVALID.includes(error?.extensions?.code))
  );
}
