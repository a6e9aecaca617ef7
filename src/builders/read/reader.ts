import type { Place } from "../../errors/place.js";
import type { Selection } from "../../language/nodes.js";
import type { Config } from "../../types/options.js";
import type { Declaration } from "../../variables/declaration.js";
import { declare } from "../../variables/descriptor.js";
import type { Definition, Mention, Scope, Tree } from "./tree.js";

/** The ways in which an entry point may read options differently. */
export interface Dialect {
  /** Makes the variable for a `variable()`, or for an entry of `config.variables`. */
  readonly declare: (place: Place, name: string, input: unknown, root?: number) => Declaration;
  /** The same for an entry of a field's `variables`. */
  readonly declareEntry: Dialect["declare"];
  /** Gives every leaf its own place, for a later stage that may find fault with one. */
  readonly locatesLeaves?: boolean;
  /** Stands in for the reading of each entry, and may pass over what it cannot read. */
  readonly readEntry?: (
    reader: Reader,
    list: Place,
    index: number | undefined,
    entry: unknown,
  ) => Selection | readonly Selection[];
  /** Reads the `"*"` at `index` of a list. Without this, `"*"` is text that the parser refuses. */
  readonly readStar?: (list: Place, index: number, entries: readonly unknown[]) => Selection;
  /** Sees every place at which a fragment's definition is given. */
  readonly onDefinition?: (place: Place, definition: Definition) => void;
}

export const PLAIN: Dialect = { declare, declareEntry: declare };

/** The state of one reading of options. */
export interface Reader {
  readonly tree: Tree;
  readonly config: Config;
  readonly dialect: Dialect;
  /** Fragments get this from here, as they and lists of entries hold each other. */
  readonly readFields: (reader: Reader, place: Place, entries: unknown) => readonly Selection[];
  /** The named fragment that is being read. */
  definition: Definition | undefined;
  scope: Scope | undefined;
  /** The index of the root that is being read. */
  root: number;
  /** Whether the keys of options other than `fields` are being read. */
  isInOptions: boolean;
}

/** Those of options are declared later, when what is nested inside them has been read. */
export function mention({ definition, tree, isInOptions }: Reader, item: Mention): void {
  const { mentions, declared } = definition ?? tree;
  mentions.push(item);
  if (!isInOptions) declared.push(item);
}
