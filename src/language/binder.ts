import type { Place, Walk } from "../errors/place.js";
import type { Variable } from "./markers.js";
import type { FragmentNode, Selection } from "./nodes.js";

/** Says what the names in text and literals stand for. Where there is no binder, values must be constant. */
export interface Binder<W extends Walk = Walk> {
  /** What to write for `$name`, or for a `variable()`. */
  variable(place: Place<W>, name: string, marker?: Variable): string;
  /** The definition for a spread; `name` has its dots. */
  spread?(place: Place<W>, name: string): FragmentNode | undefined;
  /** Sees each selection set in braces. */
  check?(place: Place<W>, selections: readonly Selection[]): void;
  /** Sorts arguments and object fields, so that those GraphQL holds equal are spelt alike. */
  readonly isSorted?: boolean;
}
