// What a job knows, what it hears, and what it is told to do. The functions in this folder change nothing and read no clock.
import type { Answer } from "../../client/answer.js";
import type { PartAnswer } from "../../client/share.js";
import type { Task } from "../task.js";

export interface State {
  readonly hasSucceeded: boolean;
  /** While there is one, the job sends only what the trial's step calls for. */
  readonly trial: Trial | undefined;
  /** What trials have shown about each kind of error. */
  readonly kinds: ReadonlyMap<string, Findings>;
  readonly outage: Outage;
}

/** The search for the cause of one failure: the server, the size of the request, or one payload. */
export interface Trial {
  /**
   * - `before`: the control is sent, to see whether the server answers at all.
   * - `down`: it did not. The control is sent until it passes, and the job goes on as it was.
   * - `alone`: the suspect is sent alone.
   * - `after`: that failed too. The control is sent, to see whether the server still answers.
   */
  readonly step: "before" | "down" | "alone" | "after";
  /** Those that failed, out of a request of `size`. */
  readonly tasks: readonly Task[];
  readonly size: number;
  /** The task that the failure points at, if it points at one. */
  readonly suspect: Task | undefined;
  /** The suspect's latest answer, or else the first task's. */
  readonly failure: PartAnswer;
  /** How often the suspect has failed alone between two controls that passed. */
  readonly strikes: number;
}

export interface Findings {
  /** How many payloads were shown to draw it themselves. */
  readonly ownCount: number;
  /** Whether a good query has met it too. */
  readonly isShared: boolean;
}

/** The failures since the job last got on, that called for a wait. */
export interface Outage {
  readonly rounds: number;
  readonly firstAt: number;
  readonly lastAt: number;
}

export const FIRST_STATE: State = {
  hasSucceeded: false,
  trial: undefined,
  kinds: new Map(),
  outage: { rounds: 0, firstAt: 0, lastAt: -1 },
};

/** One request and its answer. */
export interface Attempt {
  readonly tasks: readonly Task[];
  readonly answer: Answer;
  /** Each task's view of the answer. */
  readonly answers: readonly PartAnswer[];
  /** The trial that it was sent for. */
  readonly trial: Trial | undefined;
  readonly sentAt: number;
  readonly answeredAt: number;
}

export interface Rules {
  readonly isMutation: boolean;
  /** Whether no task may overtake another. */
  readonly keepsOrder: boolean;
  readonly maxWaitMs: number;
  readonly retryLimit: number;
}

export type Status = "done" | "failed" | "unknown";
export type Settled = readonly [Task, Status];

/** What one answer shows about the tasks of its request. */
export interface Judgement {
  /** `undefined` for one that has no outcome yet, and is safe to send again. */
  readonly statuses: readonly (Status | undefined)[];
  /** The index of the task to try alone first. */
  readonly suspect: number | undefined;
}

/** Tasks that are not settled are sent again, ahead of the others. */
export interface Decision {
  readonly state: State;
  readonly settled?: readonly Settled[];
  /** These tasks go on in requests of at most this size. */
  readonly cap?: { readonly tasks: readonly Task[]; readonly size: number };
  /** A size that passed, or was too large. No request may be larger than a `limit`. */
  readonly size?: { readonly passed?: number; readonly refused?: number; readonly limit?: number };
  /** A wait that doubles with `doublings`, and is at least as long as `cause` asks. */
  readonly wait?: { readonly doublings: number; readonly cause?: Answer };
  /** Whether fewer requests should be in flight. */
  readonly slowsDown?: boolean;
  /** The answer that ends the job. */
  readonly stop?: Answer;
}
