// A control is a query that should pass. A batch or a job sends one after a failure that it cannot explain,
// to learn whether the fault lies with the server or with the payloads.
import type { RequestBody } from "../types/response.js";
import { type Answer, failedAlike, pointsAtPart } from "./answer.js";
import { refusesEveryone } from "./judge.js";
import { hasRun } from "./ran.js";

/** A query that nearly any server can answer. It is the control until one of the caller's queries has succeeded. */
export const FIRST_CONTROL: RequestBody = { query: "{ __typename }", variables: {} };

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

export function isShutOut(answer: Answer): boolean {
  return answer.reason === "throttled" || answer.reason === "unauthorized" || refusesEveryone(answer);
}

/**
 * A pathless error may be a warning that the server adds to every answer. It may also be a gateway's only word
 * on a subgraph that is down, whose fields are then null. So a control passes only if it lost none of its values.
 */
export function controlPassed(control: Answer, valueCount = 1): boolean {
  if (!control.reason) return true;
  return !pointsAtPart(control) && valuesIn(control.result?.data).length >= Math.max(valueCount, 1);
}

/**
 * Reads the answer to `FIRST_CONTROL`, where that has never passed. Some servers never pass it: a mock gives its
 * canned answer, and another takes only named operations. `failure` is the payload's answer that led to the control.
 */
export function readFirstControl(control: Answer, failure: Answer): ServerState {
  if (controlPassed(control)) return "up";
  if (control.reason === "throttled" || refusesEveryone(control)) return "shut-out";
  if (pointsAtPart(failure) && !failedAlike(control, failure)) return "up";
  if (isShutOut(control)) return "shut-out";
  return control.reason === "rejected" && hasRun(control) ? "up" : "down";
}
