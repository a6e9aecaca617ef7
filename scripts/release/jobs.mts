// Draws a job: queries or writes, a few of which are bad in one way, and a server with at most one trouble.
import { buildSchema, GraphQLError } from "graphql";
import type { Version } from "./releases.mjs";
import { type Body, type Case, type Dice, Executor, type Reply, upTo } from "./simulation.mjs";

const executor = new Executor(
  buildSchema(`type Book { id: Int }
  type Query { book(id: Int!): Book } type Mutation { book(id: Int!): Book }`),
);

const refusal = (message: string, code?: string): object => ({ errors: [{ message, extensions: { code } }] });

/** What a request gets if it holds a bad payload. Where there is no reply here, graphql-js gives the error. */
const FAULTS = {
  "none is bad": undefined,
  "some are not found": undefined,
  "some are not found, and fail their loader": undefined,
  "some have a misspelt field": undefined,
  "some are too complex": [200, { data: null, ...refusal("Too complex.", "TOO_COMPLEX_QUERY") }],
  "some crash the server": [500, "<html>"],
  "some are stopped by a firewall": [403, "<html>"],
  "some get an error with no path": [200, refusal("Nee")],
} as const satisfies Record<string, Reply | undefined>;
type Fault = keyof typeof FAULTS;

const TROUBLES = [
  "no trouble",
  "a limit on roots",
  "a quota with 429",
  "a quota in unknown words",
  "an outage with 503",
  "an outage in unknown words",
] as const;
type Trouble = (typeof TROUBLES)[number];
const KINDS = ["queries", "lone writes", "merged writes"] as const;
type Kind = (typeof KINDS)[number];

const WINDOW_MS = 10_000;

class Job implements Case {
  readonly name: string;
  readonly details: object;
  readonly #kind: Kind;
  readonly #fault: Fault;
  readonly #trouble: Trouble;
  /** Each payload asks for the book whose id is its index. */
  readonly #isBad: readonly boolean[];
  /** The most roots in a request, or the most requests in a window. */
  readonly #limit: number;
  readonly #outageMs: number;
  readonly #concurrency: number;
  readonly #written: number[] = [];
  /** When each request came. */
  readonly #times: number[] = [];

  constructor(dice: Dice, kind: Kind, fault: Fault, trouble: Trouble) {
    this.name = `${kind}: ${fault}, ${trouble}`;
    this.#kind = kind;
    this.#fault = fault;
    this.#trouble = trouble;
    const share = fault === "none is bad" ? 0 : dice.pick(0.03, 0.1);
    this.#isBad = upTo(dice.pick(12, 40)).map(() => dice.chance(share));
    this.#limit = dice.pick(3, 10);
    this.#outageMs = dice.pick(200, 5000, 40_000);
    this.#concurrency = dice.pick(1, 4);
    this.details = { payloads: this.#isBad.length, limit: this.#limit, outageMs: this.#outageMs };
  }

  #troubleReply(roots: number): Reply | undefined {
    const now = performance.now();
    this.#times.push(now);
    const isOverQuota = this.#times.filter((time) => time >= now - (now % WINDOW_MS)).length > this.#limit;
    const isDown = now < this.#times[2] + this.#outageMs;
    const replies: Record<Trouble, Reply | false> = {
      "no trouble": false,
      "a limit on roots": roots > this.#limit && [400, refusal("Te veel velden")],
      "a quota with 429": isOverQuota && [429, "", { "retry-after": `${WINDOW_MS / 1000}` }],
      "a quota in unknown words": isOverQuota && [200, refusal("Probeer het later")],
      "an outage with 503": isDown && [503, "<html>"],
      "an outage in unknown words": isDown && [200, refusal("E17")],
    };
    return replies[this.#trouble] || undefined;
  }

  readonly answer = ({ query, variables = {} }: Body): Reply => {
    const ids = Object.values(variables) as number[];
    const badId = ids.find((id) => this.#isBad[id]);
    const reply = this.#troubleReply(ids.length) ?? (badId === undefined ? undefined : FAULTS[this.#fault]);
    if (reply) return reply;
    const book = ({ id }: { id: number }): object => {
      const sharesLoader = this.#fault.endsWith("their loader") && this.#kind === "queries";
      if (sharesLoader ? badId !== undefined : this.#isBad[id]) throw new GraphQLError("Niet gevonden");
      if (this.#kind !== "queries") this.#written.push(id);
      return { id };
    };
    return executor.answer({ query, variables }, { book });
  };

  async run(version: Version, client: unknown): Promise<string | undefined> {
    const operation = this.#kind === "queries" ? "query" : "mutation";
    const payloads = this.#isBad.map((isBad, id) => ({
      query: `${operation} ($id: Int!) { book(id: $id) { ${isBad && this.#fault.includes("misspelt") ? "di" : "id"} } }`,
      variables: { id },
    }));
    const options = { concurrency: this.#concurrency, maxSize: this.#kind === "lone writes" ? 1 : 20 };
    const outcomes = await version.requestAll(client, payloads, options);
    if (new Set(this.#written).size < this.#written.length) return "A write ran twice.";
    const wrong = this.#isBad.findIndex((isBad, id) => {
      const { status, data } = outcomes[id];
      return isBad ? status === "done" : status !== "done" || data.book.id !== id;
    });
    return wrong < 0
      ? undefined
      : `Payload ${wrong} is ${outcomes[wrong].status}: ${outcomes[wrong].error?.message}`;
  }
}

/** Successive seeds take every kind of job with every fault and trouble in turn. */
export function drawJob(dice: Dice, seed: number): Case {
  const faults = Object.keys(FAULTS) as Fault[];
  const round = Math.floor(seed / KINDS.length);
  const trouble = TROUBLES[Math.floor(round / faults.length) % TROUBLES.length];
  return new Job(dice, KINDS[seed % KINDS.length], faults[round % faults.length], trouble);
}
