// Automatic persisted queries: the hash goes first, and the text only if the server needs it.

import { isObject } from "../values/objects.js";
import { remember } from "../values/recent.js";
import { type Answer, failedAlike } from "./answer.js";
import { needsStream } from "./body.js";
import { withDeadline } from "./deadline.js";
import { refusesEveryone } from "./judge.js";
import { hasRun } from "./ran.js";
import type { Sendable } from "./request.js";
import { codeOf } from "./signs.js";

type Post = (body: Sendable) => Promise<Answer>;

/** Sends one payload, in as many exchanges as that takes. */
export type Persist = (body: Sendable, post: Post, signal: AbortSignal) => Promise<Answer>;

const MOST_HASHES = 1000;
/** How long other calls wait to learn from the first whether the server takes hashes. */
const PATIENCE_MS = 1000;
const NOT_FOUND = /\b(PersistedQueryNotFound|PERSISTED_QUERY_NOT_FOUND)\b/;
const NOT_SUPPORTED = /\b(PersistedQueryNotSupported|PERSISTED_QUERY_NOT_SUPPORTED)\b/;

async function sha256(text: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Pages that are not served over HTTPS have no Web Crypto. */
function canHash({ payload: { query, extensions = {} }, files, kind }: Sendable): boolean {
  const hasRoom = extensions === null || (isObject(extensions) && !extensions.persistedQuery);
  return !!globalThis.crypto?.subtle && hasRoom && !files.size && !needsStream(query) && !!kind();
}

function withHash(body: Sendable, sha256Hash: string): Sendable {
  const extensions = { ...Object(body.payload.extensions), persistedQuery: { version: 1, sha256Hash } };
  return { ...body, payload: { ...body.payload, extensions } };
}

function withoutText(body: Sendable): Sendable {
  const { query: _, ...payload } = body.payload;
  return { ...body, payload };
}

/** A resolver may pass on such words from a server behind it, so they count only if nothing ran. */
function says(answer: Answer, words: RegExp): boolean {
  const errors = hasRun(answer) ? [] : (answer.result?.errors ?? []);
  return errors.some((error) => words.test(`${codeOf(error)} ${error?.message}`));
}

/** A gateway's failure, which may pass, or may stand for a server that crashed on a request with no text. */
function isGatewayFault({ reason, status = 0 }: Answer): boolean {
  return reason === "transient" && status > 500;
}

export function createPersist(): Persist {
  const hashes = new Map<string, Promise<string>>();
  let support: "unknown" | "yes" | "no" = "unknown";
  let asking: Promise<unknown> | undefined;

  /** A server that has never heard of hashes complains in words of its own. */
  function mayNeedText(answer: Answer): boolean {
    if (!answer.status || answer.reason === "throttled" || refusesEveryone(answer)) return false;
    return support !== "yes" || !(isGatewayFault(answer) || answer.reason === "too-large");
  }

  async function hashFirst(body: Sendable, post: Post): Promise<Answer> {
    const text = `${body.payload.query}`;
    const hashed = withHash(body, await remember(hashes, MOST_HASHES, text, () => sha256(text)));
    let answer = await post(withoutText(hashed));
    const isMissing = says(answer, NOT_FOUND);
    if (isMissing || hasRun(answer)) support = "yes";
    if (isMissing) answer = await post(hashed);
    if (says(answer, NOT_SUPPORTED)) {
      support = "no";
      return post(body);
    }
    // Only the protocol's own words prove that a write has not run.
    if (isMissing || hasRun(answer) || body.kind() !== "query" || !mayNeedText(answer)) return answer;
    const plain = await post(body);
    const didTextHelp = hasRun(plain) || (!!plain.status && !failedAlike(answer, plain));
    if (didTextHelp && !isGatewayFault(answer)) support = "no";
    return plain;
  }

  return async (body, post, signal) => {
    if (support === "no" || !canHash(body)) return post(body);
    const isQuery = body.kind() === "query";
    if (support === "unknown" && isQuery && !asking) {
      const answer = hashFirst(body, post);
      const end = (): void => {
        asking = undefined;
      };
      asking = answer.then(end, end);
      return answer;
    }
    const first = asking;
    if (first && isQuery) await withDeadline(PATIENCE_MS, signal, () => first).catch(() => {});
    // A write never finds out, as it could not be repeated after an answer that is unclear.
    return support === "yes" ? hashFirst(body, post) : post(body);
  };
}
