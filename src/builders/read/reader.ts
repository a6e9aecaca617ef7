// The state that the functions of this folder share while they read one call, and the settings for that reading.
import type { Place } from "../../errors/place.js";
import type { Selection } from "../../language/nodes.js";
import type { Config } from "../../types/options.js";
import type { Declare } from "../../values/literals.js";
import type { Dictionary } from "../../values/objects.js";
import type { Declaration } from "../../variables/declaration.js";
import { wrapAsValue } from "../../variables/descriptor.js";
import type { Definition, Mention, Scope, Tree } from "./tree.js";

/**
 * The ways in which an entry point, such as the schema's builders or gql-query-builder's API, reads options
 * differently. `DEFAULT_DIALECT` is in read.ts.
 */
export interface Dialect {
  /** Makes the variable for a `variable()`, or for an entry of `config.variables`. */
  readonly declare: (place: Place, name: string, input: unknown, root?: number) => Declaration;
  /** Makes the variable for an entry of a field's `variables`. */
  readonly declareEntry: Dialect["declare"];
  /**
   * Gives each leaf field a node with its own place, and not the cached node, so a later error can point at the
   * leaf.
   */
  readonly locatesLeaves?: boolean;
  /**
   * `readEntry` of entries.ts, or a function around it, which may skip entries that cannot be read, or read `"*"`.
   * `index` and `entries`, the list that holds the entry, are absent for a root that was not given in a list.
   */
  readonly readEntry: (
    reader: Reader,
    list: Place,
    index: number | undefined,
    entry: unknown,
    entries?: readonly unknown[],
  ) => Selection | readonly Selection[];
  /** Reads each value in `args` and `directives`. See `Declare`. */
  readonly readLiteral?: Declare["readLiteral"];
  /**
   * Called for each place in the input that holds a fragment's definition, even if the same object was read before.
   */
  readonly onDefinition?: (place: Place, definition: Definition) => void;
}

/** The state of one reading of options. */
export interface Reader {
  readonly tree: Tree;
  readonly config: Config;
  readonly dialect: Dialect;
  /**
   * `readFields` of entries.ts. fragments.ts calls it through here, as the two files would otherwise import each
   * other.
   */
  readonly readFields: (reader: Reader, place: Place, entries: unknown) => readonly Selection[];
  /** The named fragment that is being read, or `undefined` in the operation itself. */
  definition: Definition | undefined;
  scope: Scope | undefined;
  /** The index of the root that is being read. */
  root: number;
}

/** Records a variable or an unbound name in the operation or fragment that is being read. */
export function noteMention({ definition, tree }: Reader, item: Mention): void {
  const { mentions, printOrder } = definition ?? tree;
  mentions.push(item);
  printOrder.push(item);
}

/** An entry of a field's `variables` or of `config.variables`, to pass to `declare`: wrapped under `descriptors: false`. */
export function inputOfVariable({ descriptors }: Config, variables: unknown, name: string): unknown {
  const input = (variables as Dictionary)[name];
  return descriptors === false ? wrapAsValue(input) : input;
}
