// Automatic persisted queries: the hash of a query is sent first, and the text only if the server asks for it. The
// client learns from the answer to its first query whether the server supports hashes.

import { type Answer, failedAlike, hasRun } from "../failures/answer.js";
import { ownWords } from "../failures/echo.js";
import { refusesEveryPayload } from "../failures/judge.js";
import { codeOf } from "../failures/signs.js";
import { isObject } from "../values/objects.js";
import { remember } from "../values/recent.js";
import { needsStream } from "./body.js";
import { withDeadline } from "./deadline.js";
import type { Sendable } from "./request.js";

type Post = (body: Sendable) => Promise<Answer>;

/** Sends a payload through `post`, up to three times: as a hash, as a hash with the text, and as plain text. */
type Persist = (body: Sendable, post: Post, signal: AbortSignal) => Promise<Answer>;

const MOST_HASHES = 1000;
/** How long other queries wait for the first query to show whether the server supports hashes. */
const PROBE_WAIT_MS = 1000;
const NOT_FOUND = /\b(PersistedQueryNotFound|PERSISTED_QUERY_NOT_FOUND)\b/;
const NOT_SUPPORTED = /\b(PersistedQueryNotSupported|PERSISTED_QUERY_NOT_SUPPORTED)\b/;

async function sha256(text: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Whether a payload can be sent as a hash. Hashing needs Web Crypto, which pages not served over HTTPS lack. */
function canHash({ payload: { query, extensions = {} }, files, kind }: Sendable): boolean {
  const canAddExtension = extensions === null || (isObject(extensions) && !extensions.persistedQuery);
  return !!globalThis.crypto?.subtle && canAddExtension && !files.size && !needsStream(query) && !!kind();
}

function withHash(body: Sendable, sha256Hash: string): Sendable {
  const extensions = { ...Object(body.payload.extensions), persistedQuery: { version: 1, sha256Hash } };
  return { ...body, payload: { ...body.payload, extensions } };
}

function withoutText(body: Sendable): Sendable {
  const { query: _, ...payload } = body.payload;
  return { ...body, payload };
}

/**
 * Whether the server answered with the protocol error that `words` matches. A resolver may pass on such an error from
 * another server behind it, so the error counts only if no resolver ran.
 */
function hasProtocolError(answer: Answer, words: RegExp): boolean {
  const errors = hasRun(answer) ? [] : (answer.result?.errors ?? []);
  return errors.some((error) => words.test(`${codeOf(error)}`) || ownWords(error, words, answer.isEcho));
}

/** A 502, 503 or 504. The fault may be temporary, or the server may have crashed on a request that has no text. */
function isGatewayFault({ reason, status = 0 }: Answer): boolean {
  return reason === "transient" && status > 500;
}

export function createPersist(): Persist {
  const hashes = new Map<string, Promise<string>>();
  let support: "unknown" | "yes" | "no" = "unknown";
  /** The first query, while its answer is awaited. That answer may set `support`. */
  let probe: Promise<unknown> | undefined;

  /**
   * Whether a request with only a hash may have failed for lack of the text. A server that does not know the protocol
   * has its own error for that, such as "Must provide query string", so most failures count.
   */
  function mayNeedText(answer: Answer): boolean {
    if (!answer.status || answer.reason === "throttled" || refusesEveryPayload(answer)) return false;
    return support !== "yes" || !(isGatewayFault(answer) || answer.reason === "too-large");
  }

  /** Sends the hash alone, then the text if needed, and updates `support` from the answers. */
  async function hashFirst(body: Sendable, post: Post): Promise<Answer> {
    const text = `${body.payload.query}`;
    const hashed = withHash(body, await remember(hashes, MOST_HASHES, text, () => sha256(text)));
    let answer = await post(withoutText(hashed));
    const isHashUnknown = hasProtocolError(answer, NOT_FOUND);
    if (isHashUnknown || hasRun(answer)) support = "yes";
    if (isHashUnknown) answer = await post(hashed);
    if (hasProtocolError(answer, NOT_SUPPORTED)) {
      support = "no";
      return post(body);
    }
    // After an unclear failure only a query is sent again. A mutation may have run, unless a protocol error says not.
    if (isHashUnknown || hasRun(answer) || body.kind() !== "query" || !mayNeedText(answer)) return answer;
    const plain = await post(body);
    const didTextHelp = hasRun(plain) || (!!plain.status && !failedAlike(answer, plain));
    if (didTextHelp && !isGatewayFault(answer)) support = "no";
    return plain;
  }

  return async (body, post, signal) => {
    if (support === "no" || !canHash(body)) return post(body);
    const isQuery = body.kind() === "query";
    if (support === "unknown" && isQuery && !probe) {
      const answer = hashFirst(body, post);
      const end = (): void => {
        probe = undefined;
      };
      probe = answer.then(end, end);
      return answer;
    }
    const runningProbe = probe;
    if (runningProbe && isQuery)
      await withDeadline(PROBE_WAIT_MS, signal, () => runningProbe).catch(() => {});
    // A mutation is hashed only once support is known, since a mutation cannot be repeated after an unclear answer.
    return support === "yes" ? hashFirst(body, post) : post(body);
  };
}
