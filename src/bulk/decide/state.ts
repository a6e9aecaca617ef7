// What a job knows, what it hears, and what it is told to do. The functions in this folder change nothing and read no clock.
import type { Answer } from "../../client/answer.js";
import type { FailureReason } from "../../client/error.js";
import type { PartAnswer } from "../../client/share.js";
import type { Task } from "../task.js";

export interface State {
  readonly hasSucceeded: boolean;
  readonly hasControlPassed: boolean;
  /** How many payloads have failed since the last success. */
  readonly failedInARow: number;
  /** While there is a trial, the job sends only what the trial calls for. */
  readonly trial: Trial | undefined;
  /** What the job has learnt about each kind of error. */
  readonly kinds: ReadonlyMap<string, Findings>;
  readonly outage: Outage;
  /** How often the job has asked `headers` for new credentials. */
  readonly renewals: number;
  /** Whether no payload has had an outcome since the last renewal. */
  readonly isRenewing: boolean;
}

/** The search for the cause of one failure: the server, the size of the request, or one payload. */
export interface Trial {
  /**
   * - `before`: the control is sent, to see whether the server answers at all.
   * - `down`: the server did not. The control is sent until it passes, and the job goes on as it was.
   * - `alone`: the suspect is sent alone.
   * - `after`: the suspect failed alone. The control is sent, to see whether the server still answers.
   */
  readonly step: "before" | "down" | "alone" | "after";
  /** The tasks that failed, out of a request of `size`. */
  readonly tasks: readonly Task[];
  readonly size: number;
  /** The task that the failure points at, if any. */
  readonly suspect: Task | undefined;
  /** The suspect's latest answer, or else the first task's. */
  readonly failure: TaskAnswer;
  /** How often the suspect has failed alone, with a control that passed afterwards. */
  readonly loneFailures: number;
  /** How many requests in a row have failed while the trial waited for a control to pass. */
  readonly failedProbes: number;
}

/** What is known about one kind of error. */
export interface Findings {
  /** How many payloads were shown to draw the error themselves. */
  readonly ownCount: number;
  /** Whether a good query got the error from the others in its request, as from a DataLoader or a limit on size. */
  readonly comesWithCompany: boolean;
  /** Whether a good query got the error while alone, as in an outage or under a quota. Only this calls for waits. */
  readonly comesWithTime: boolean;
}

/** The failures that called for a wait, since the job last made progress. */
export interface Outage {
  readonly rounds: number;
  readonly firstAt: number;
  readonly lastAt: number;
}

export const FIRST_STATE: State = {
  hasSucceeded: false,
  hasControlPassed: false,
  failedInARow: 0,
  trial: undefined,
  kinds: new Map(),
  outage: { rounds: 0, firstAt: 0, lastAt: -1 },
  renewals: 0,
  isRenewing: false,
};

/** One task's view of an answer. */
export interface TaskAnswer extends PartAnswer {
  /** Equal for failures in the same words, apart from ids and the like. Empty for a success. */
  readonly kind: string;
}

/** One request and its answer. */
export interface Attempt {
  readonly tasks: readonly Task[];
  readonly answer: Answer;
  readonly answers: readonly TaskAnswer[];
  /** The trial that the request was sent for. */
  readonly trial: Trial | undefined;
  /** The job's `renewals` when the request's headers were made. */
  readonly renewals: number;
  readonly sentAt: number;
  readonly answeredAt: number;
}

export interface Rules {
  readonly isMutation: boolean;
  /** Whether no task may overtake another. */
  readonly keepsOrder: boolean;
  readonly maxWaitMs: number;
  readonly retryLimit: number;
  readonly renewsHeaders: boolean;
}

export type Status = "done" | "failed" | "unknown";
export type Settled = readonly [Task, Status];

/** What one answer shows about the tasks of its request. */
export interface Judgement {
  /** `undefined` for a task that has no outcome yet, and is safe to send again. */
  readonly statuses: readonly (Status | undefined)[];
  /** The index of the first task that the errors point at. */
  readonly pointedAt?: number | undefined;
  /** Whether that task is worth sending alone. If not, the request is halved. */
  readonly isSuspect?: boolean;
}

export interface Wait {
  /** How often the job's first wait is doubled. */
  readonly doublings: number;
  readonly reason: FailureReason | undefined;
  /** The answer that may ask for a longer wait. */
  readonly cause?: Answer;
}

/** Tasks that are not settled are sent again, ahead of the others. */
export interface Decision {
  readonly state: State;
  readonly settled?: readonly Settled[];
  /** These tasks go on in requests of at most this size. */
  readonly cap?: { readonly tasks: readonly Task[]; readonly size: number };
  /** A size that passed, or was too large. No request may be larger than a `limit`. */
  readonly size?: { readonly passed?: number; readonly refused?: number; readonly limit?: number };
  readonly wait?: Wait;
  /** Whether fewer requests should be in flight. */
  readonly slowsDown?: boolean;
  /** The answer that ends the job. */
  readonly stop?: Answer;
}
