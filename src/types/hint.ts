import type { Entry } from "./options.js";

/** A list of fields that also tells the compiler what comes back. The key is never present at run time. */
export interface Hint<Shape = unknown> extends ReadonlyArray<Entry> {
  readonly "~hint": Shape;
}
