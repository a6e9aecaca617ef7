// What seeded crawls and jobs share: dice, a clock that skips every wait, and a client whose server is a function.
import { setImmediate } from "node:timers/promises";
import {
  type DocumentNode,
  executeSync,
  type GraphQLError,
  type GraphQLSchema,
  parse,
  validate,
} from "graphql";
import type { Version } from "./releases.mjs";

export interface Body {
  readonly query: string;
  readonly variables?: Record<string, unknown>;
}

export type Reply = readonly [status: number, body: unknown, headers?: Record<string, string>];

/** One crawl or job, with a server of its own. */
export interface Case {
  /** The kind of case, as an excuse names it. */
  readonly name: string;
  /** What else was drawn. */
  readonly details: object;
  answer(body: Body): Reply;
  /** Resolves to what is wrong with the result, or to `undefined` if it is whole. */
  run(version: Version, client: unknown, mayRepeat: boolean): Promise<string | undefined>;
}

/** Answers with graphql-js. Cases send the same texts again and again, so each is parsed and validated once. */
export class Executor {
  readonly #schema: GraphQLSchema;
  readonly #known = new Map<string, [DocumentNode, readonly GraphQLError[]]>();

  constructor(schema: GraphQLSchema) {
    this.#schema = schema;
  }

  answer({ query, variables }: Body, rootValue: object): Reply {
    const schema = this.#schema;
    let known = this.#known.get(query);
    if (!known) {
      const document = parse(query);
      known = [document, validate(schema, document)];
      this.#known.set(query, known);
    }
    const [document, errors] = known;
    return errors.length
      ? [400, { errors }]
      : [200, executeSync({ schema, document, rootValue, variableValues: variables })];
  }
}

export class Dice {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** From 0 up to 1, by the generator SplitMix32. */
  next(): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }

  chance(odds: number): boolean {
    return this.next() < odds;
  }

  pick<const Items extends readonly unknown[]>(...items: Items): Items[number] {
    return items[this.below(items.length)];
  }
}

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

const DAY_MS = 86_400_000;

/** Takes over the process's timers and clocks. Time moves only when nothing else can happen. */
export class Clock {
  #now = 0;
  readonly #timers = new Set<{ at: number; run: () => void }>();

  constructor() {
    const start = (run: (...values: unknown[]) => void, ms = 0, ...values: unknown[]): object => {
      const timer = { at: this.#now + ms, run: () => run(...values) };
      this.#timers.add(timer);
      return timer;
    };
    Object.assign(globalThis, {
      setTimeout: start,
      clearTimeout: (timer: never) => this.#timers.delete(timer),
    });
    performance.now = () => this.#now;
    Date.now = () => Date.UTC(2025, 0) + this.#now;
  }

  /** Starts `work` at time 0, and fires its timers in order until it ends. */
  async run(work: () => Promise<string | undefined>): Promise<string | undefined> {
    this.#now = 0;
    this.#timers.clear();
    let isOver = false;
    const result = work().finally(() => {
      isOver = true;
    });
    for (await setImmediate(); !isOver; await setImmediate()) {
      const [first] = [...this.#timers].sort((a, b) => a.at - b.at);
      if (!first || first.at > DAY_MS) return "It never ends.";
      this.#timers.delete(first);
      this.#now = first.at;
      first.run();
    }
    return result;
  }
}

/** A client of `version`, each of whose requests takes 20 ms. */
export function clientFor(version: Version, { answer }: Case): unknown {
  async function fetch(_: unknown, { body }: { body: string }): Promise<object> {
    await new Promise((resume) => setTimeout(resume, 20));
    const [status, result, headers] = answer(JSON.parse(body));
    const text = typeof result === "string" ? result : JSON.stringify(result);
    // A real `Response` would read its body through streams, which take more turns than the clock waits for.
    return { status, ok: status < 300, headers: new Headers(headers), text: async () => text };
  }
  return version.createClient({ url: "/graphql", fetch });
}
