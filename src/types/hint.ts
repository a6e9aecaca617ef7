// The type of what the `types` helpers in ../hints.ts return.
import type { Entry } from "./options.js";

/**
 * A list of fields that also tells the compiler the type of the result. `~hint` does not exist at run time.
 */
export interface Hint<Shape = unknown> extends ReadonlyArray<Entry> {
  readonly "~hint": Shape;
}
