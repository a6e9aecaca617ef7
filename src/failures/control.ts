// A control query is a query that is expected to succeed, like the control in an experiment. A batch or a bulk job
// sends a control query after a failure that it cannot explain. If the control succeeds, the fault lies with the
// payloads. If the control fails too, the fault probably lies with the server.
import type { OutputConfig } from "../types/options.js";
import type { RequestBody } from "../types/response.js";
import { type Answer, failedAlike, hasRun, pointsIntoRequest } from "./answer.js";
import { refusesEveryPayload } from "./judge.js";

/**
 * A query that nearly any server can answer. A bulk job uses this control until one of the job's own queries succeeds.
 */
export function firstControl({ operationName, includeOperationName }: OutputConfig = {}): RequestBody {
  if (!operationName) return { query: "{ __typename }", variables: {} };
  return {
    query: `query ${operationName} { __typename }`,
    variables: {},
    ...(includeOperationName && { operationName }),
  };
}

/**
 * - `up`: the server answers, so the payloads can be sent alone.
 * - `shut-out`: the server throttles or refuses this caller, whatever is sent.
 * - `down`: the control failed. That is an outage, unless a payload sent alone shows otherwise.
 */
export type ServerState = "up" | "shut-out" | "down";

/** The strings, numbers and booleans in some data, at any depth. */
export function valuesIn(data: unknown, found: unknown[] = []): unknown[] {
  if (data === null || data === undefined) return found;
  if (typeof data !== "object") found.push(data);
  else for (const inner of Object.values(data)) valuesIn(inner, found);
  return found;
}

/** Whether the server refused the caller rather than the payload: a rate limit, bad credentials or a wrong URL. */
export function isShutOut(answer: Answer): boolean {
  return answer.reason === "throttled" || answer.reason === "unauthorized" || refusesEveryPayload(answer);
}

/**
 * Whether a control query succeeded. An error with no path is ambiguous: it may be a warning that the server adds to
 * every answer, or a gateway's report that a subgraph is down and its fields are null. So a control with such an error
 * passes only if its data still has `valueCount` values, the number that the same query gave before.
 */
export function controlPassed(control: Answer, valueCount = 1): boolean {
  if (!control.reason) return true;
  return !pointsIntoRequest(control) && valuesIn(control.result?.data).length >= Math.max(valueCount, 1);
}

/**
 * Tells the server's state from its answer to `firstControl()`, when that query has not succeeded there before.
 * `failure` is the failed answer that led to the control. A failed control does not prove an outage, because some
 * working servers never pass it: a mock gives a canned answer, and some servers take only named operations.
 */
export function readFirstControl(control: Answer, failure: Answer): ServerState {
  if (controlPassed(control)) return "up";
  if (control.reason === "throttled" || refusesEveryPayload(control)) return "shut-out";
  // The server read the payload well enough to point into it, and refuses the control for some other cause.
  if (pointsIntoRequest(failure) && !failedAlike(control, failure)) return "up";
  if (isShutOut(control)) return "shut-out";
  return control.reason === "rejected" && hasRun(control) ? "up" : "down";
}
