// The types of this folder: what a job knows (`State`), one request with its answer (`Attempt`), and what the job
// does next (`Decision`). decide.ts explains how they fit together.
import type { Answer, PartAnswer } from "../../failures/answer.js";
import type { FailureReason } from "../../failures/error.js";
import type { Task } from "../task.js";

/** What a job has learnt from the answers so far. */
export interface State {
  /** Whether any payload is `done`. */
  readonly hasSucceeded: boolean;
  /** Whether a trial's control has ever come back with no error. */
  readonly hasControlPassed: boolean;
  /** How many payloads have failed since the last success. */
  readonly failedInARow: number;
  /** While there is a trial, the job sends only what the trial calls for. */
  readonly trial: Trial | undefined;
  /** What the job has learnt about each kind of error. */
  readonly kinds: ReadonlyMap<string, Findings>;
  readonly outage: Outage;
  /**
   * How often the job has gone on after a refusal of its credentials, to let the `headers` function renew
   * them.
   */
  readonly renewals: number;
  /** Whether the credentials were renewed, and no payload has had an outcome since. */
  readonly hasUnprovenHeaders: boolean;
}

/**
 * The search for the cause of one failure: the server, the sharing of a request, or one payload. See
 * trial.ts.
 */
export interface Trial {
  /**
   * What the trial sends next.
   * - `control-before`: the control, to see whether the server answers at all.
   * - `outage`: the control, which has failed, until it passes. The outage then explains the failure, and the
   *   trial ends.
   * - `suspect-alone`: the suspect, in a request of its own.
   * - `control-after`: the control, to see whether the server was still up when the suspect failed alone.
   */
  readonly step: "control-before" | "outage" | "suspect-alone" | "control-after";
  /** The tasks whose failure began the trial. */
  readonly tasks: readonly Task[];
  /** How many tasks the failed request held. */
  readonly size: number;
  /**
   * The task to send alone: the request's only task, or the task that the errors point at. With no suspect, `tasks`
   * are halved once the control has passed.
   */
  readonly suspect: Task | undefined;
  /** The suspect's latest answer, or else the first task's. */
  readonly failure: TaskAnswer;
  /** How often the suspect has failed alone, with a control that passed afterwards. */
  readonly loneFailures: number;
  /** How many requests in a row have failed while the trial waited for a control to pass. */
  readonly failedRequests: number;
}

/** What the job knows about one kind of error. kinds.ts says what a kind is. */
export interface Findings {
  /** How many payloads a trial has shown to cause this error themselves. */
  readonly badPayloadCount: number;
  /**
   * Whether a task got this error in a shared request and later succeeded, as with a DataLoader or a limit on
   * size.
   */
  readonly spreadsInRequest: boolean;
  /**
   * Whether a control got this error, or a task got it alone and later succeeded, as in an outage or under a
   * quota.
   */
  readonly isTemporary: boolean;
}

/**
 * The unbroken series of failures that the job is waiting out, whether the server is down or throttles the
 * job.
 */
interface Outage {
  /** How many rounds have failed in a row. Requests that were in flight together make one round. */
  readonly rounds: number;
  /** When the first round failed, or a control last passed. */
  readonly firstAt: number;
  /** When the latest round failed. */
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
  hasUnprovenHeaders: false,
};

/** The part of an answer that concerns one task. `reason` is absent if the task succeeded. */
export interface TaskAnswer extends PartAnswer {
  /** Equal for failures in the same words, apart from ids and the like. Empty for a success. */
  readonly kind: string;
}

/** One request and its answer. */
export interface Attempt {
  readonly tasks: readonly Task[];
  readonly answer: Answer;
  /** `answer`, divided among `tasks`, in their order. */
  readonly answers: readonly TaskAnswer[];
  /** The trial that the request was sent for. */
  readonly trial: Trial | undefined;
  /** The job's `renewals` when the request's headers were made. */
  readonly renewals: number;
  /** Whether the request was sent for the second time, after the user's `refresh`. */
  readonly isRefreshed: boolean;
  readonly sentAt: number;
  readonly answeredAt: number;
}

/** The settings that decisions depend on. */
export interface Rules {
  readonly isMutation: boolean;
  /** Whether no task may overtake another. */
  readonly keepsOrder: boolean;
  readonly maxWaitMs: number;
  /** The client's `retry`: how often a plain call would be tried again. */
  readonly retryLimit: number;
  /** Whether reading the client's `headers` again may give a new token. */
  readonly renewsHeaders: boolean;
}

export type Status = "done" | "failed" | "unknown";
export type Settled = readonly [Task, Status];

/** What one answer shows about the tasks of its request. */
export interface Judgement {
  /** The status of each task, or `undefined` for a task that has no outcome yet and is safe to send again. */
  readonly statuses: readonly (Status | undefined)[];
  /** The index of the first task that the errors point at. */
  readonly pointedAt?: number | undefined;
  /** Whether the task at `pointedAt` is worth sending alone. If not, the request is halved. */
  readonly shouldGoAlone?: boolean;
}

/** A wait before the job's next request. */
export interface Wait {
  /** How often the client's `retry.delayMs` is doubled: 250 ms with 2 doublings is about a second. */
  readonly doublings: number;
  readonly reason: FailureReason | undefined;
  /** The answer that may ask for a longer wait. */
  readonly cause?: Answer;
}

/**
 * What the job does after an answer. Each task of the request that is not in `settled` is sent again, ahead
 * of the rest of the queue.
 */
export interface Decision {
  readonly state: State;
  readonly settled?: readonly Settled[];
  /** Lowers the `cap` of these tasks, so that they go on in requests of at most `size`. */
  readonly cap?: { readonly tasks: readonly Task[]; readonly size: number };
  /**
   * News for the sizer: a size that `passed`, a size that was `refused` as too large, or a `limit` for all
   * later requests.
   */
  readonly size?: { readonly passed?: number; readonly refused?: number; readonly limit?: number };
  readonly wait?: Wait;
  /** Whether fewer requests should be in flight. */
  readonly slowsDown?: boolean;
  /** The answer that ends the job. */
  readonly stop?: Answer;
}
