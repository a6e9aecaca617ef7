import type { Place, Walk } from "../errors/place.js";
import type { Dictionary } from "../language/objects.js";
import type { Lookup } from "./lookup.js";
import type { Pending } from "./variables.js";

/** The state of one pass that checks options against a schema, and copies them with their types filled in. */
export interface Pass extends Walk {
  readonly lookup: Lookup;
  /** The enclosing `variables`, outermost first. The config's are at the bottom. */
  readonly scopes: Map<string, Pending>[];
  /** Uses of a `$name` that no enclosing scope has: the payload's only variable of that name takes them. */
  readonly strays: [name: string, type: string][];
  /** Each variable by name, with the step that writes its descriptor once all its uses are known. */
  readonly variables: [name: string, pending: Pending, finish: () => void][];
  /** The indexes in `config.fragments`, by name. */
  readonly configured: Map<unknown, number[]>;
  /** Copies of `config.fragments`, replaced as they are checked. */
  readonly fragments: unknown[];
  /** Checked copies of fragment definitions that refer to no variable; `undefined` while one is being read. */
  readonly checked: Map<unknown, Dictionary | undefined>;
  readonly definitions: readonly unknown[];
  lookups: number;
}

export type PassPlace = Place<Pass>;
