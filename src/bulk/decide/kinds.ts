import type { PartAnswer } from "../../client/share.js";
import { codeOf } from "../../client/signs.js";
import type { Findings, State } from "./state.js";

const UNKNOWN: Findings = { ownCount: 0, isShared: false };

/** Takes out what differs from one payload to the next: quoted text, variables' names, numbers and ids. */
export function withoutParticulars(text: string): string {
  return text.replace(/"[^"]*"|'[^']*'|\$\w+|_?\d[\w-]*/g, "");
}

/** Equal for failures in the same words. */
export function kindOf({ status, failure, result, inside }: PartAnswer): string {
  if (!result) return `${status} ${failure?.code}`;
  const errors = inside.length ? inside : (result.errors ?? []);
  const words = errors.map((error) => `${codeOf(error)} ${withoutParticulars(`${error?.message ?? error}`)}`);
  return [...new Set(words)].sort().join("\n");
}

export function findingsOn({ kinds }: State, failure: PartAnswer): Findings {
  return kinds.get(kindOf(failure)) ?? UNKNOWN;
}

export function withFinding(state: State, failure: PartAnswer, finding: Partial<Findings>): State {
  const findings = { ...findingsOn(state, failure), ...finding };
  return { ...state, kinds: new Map(state.kinds).set(kindOf(failure), findings) };
}
