// Tells whether an answer shows that the server began to execute a request. `false` means only that there is no such
// sign. Proof that a mutation did not run is in bulk/decide/proofs.ts.
import type { Part } from "../batch/part.js";
import { rootFields } from "../batch/root-fields.js";
import type { GqlError } from "../types/response.js";
import { type Answer, hasPath } from "./answer.js";

/** The payloads of a request. A payload that was not parsed has no `part`. */
type Payloads = readonly { readonly part?: Part | undefined }[];

/**
 * Whether an error was raised during execution, which a `path` normally shows. But graphql-ruby gives validation errors
 * a path too, starting at the operation or a fragment: `["query Q", "bok"]`. A path that starts like that counts only
 * if a payload has a root field with that key, or was not parsed and so might have.
 */
export function isFromResolver(error: GqlError, payloads: Payloads): boolean {
  if (!hasPath(error)) return false;
  const step = `${error.path?.[0]}`;
  if (!/^(query|mutation|fragment)\b/.test(step)) return true;
  return payloads.some(({ part }) => !part || rootFields(part).some(({ key }) => key === step));
}

/** Whether an answer holds a root field, or an error that a resolver raised. */
export function hasRun({ result }: Answer, payloads: Payloads = [{}]): boolean {
  if (Object.keys(result?.data ?? {}).length) return true;
  return !!result?.errors?.some((error) => isFromResolver(error, payloads));
}
