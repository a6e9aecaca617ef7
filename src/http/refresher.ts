// Runs the user's `refresh` after the server refused a request's credentials. A refresh token often works only once,
// so all requests that read the same credentials before a refresh ended share that refresh, however late they are
// refused. A later request starts a new refresh, since a browser's cookies change while the headers do not.
import type { Answer } from "../failures/answer.js";
import { keyOf } from "./headers.js";

type Outcome = Promise<Answer["refreshFailure"]>;

/**
 * A link in the list of refreshes that have ended, oldest first. A request holds the link that was last when it read
 * its headers, so `next` leads to each refresh that has ended since. The refresher holds only the last link, so a
 * refresh and its credentials are garbage collected with the requests that came before it.
 */
interface Moment {
  next?: Moment & { readonly credentials: string; readonly outcome: Outcome };
}

/**
 * The headers `authorization` and `cookie`, as text. Other headers count only if there is neither, since some, such as
 * a request id, differ between calls with one token.
 */
function credentialsIn(headers: Headers): string {
  const usual = [headers.get("authorization"), headers.get("cookie")];
  return usual.some(Boolean) ? JSON.stringify(usual) : keyOf(headers);
}

export class Refresher {
  /** The last link. Read it just before a request's headers, and pass it to `renew` as `readAt`. */
  present: Moment = {};
  private readonly running = new Map<string, Outcome>();

  constructor(private readonly refresh: (refusedHeaders: Headers) => unknown) {}

  /** Waits for the refresh of headers that were read at `readAt`. Resolves to `{ cause }` if that refresh threw. */
  renew(refusedHeaders: Headers, readAt: Moment): Outcome {
    const credentials = credentialsIn(refusedHeaders);
    for (let ended = readAt.next; ended; ended = ended.next)
      if (ended.credentials === credentials) return ended.outcome;
    return this.running.get(credentials) ?? this.start(credentials, new Headers(refusedHeaders));
  }

  private start(credentials: string, refusedHeaders: Headers): Outcome {
    const { refresh } = this;
    const outcome: Outcome = new Promise((resolve) => resolve(refresh(refusedHeaders)))
      .then(
        () => undefined,
        (cause) => ({ cause }),
      )
      .finally(() => {
        this.running.delete(credentials);
        this.present.next = { credentials, outcome };
        this.present = this.present.next;
      });
    this.running.set(credentials, outcome);
    return outcome;
  }
}
