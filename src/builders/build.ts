import type { Place } from "../errors/place.js";
import type { FragmentNode } from "../language/nodes.js";
import type { Table } from "../language/table.js";
import type { Config } from "../types/options.js";
import type { Registry } from "../variables/registry.js";

/** The state of one reading of the options. */
export interface Build extends Registry {
  readonly config: Config;
  /** The enclosing `variables`, nearest first. */
  scope?: Scope | undefined;
  /** How many `$name`s have been looked up. A fragment that adds none reads the same everywhere. */
  lookups: number;
  /** Made at the first fragment. */
  fragments?: Fragments;
  /** Set when a `$name` cannot be resolved until all the input is known. */
  isIncomplete?: boolean;
  /** The first reading, when this is the second. */
  readonly first: Build | undefined;
}

export type BuildPlace = Place<Build>;

export interface Scope {
  readonly variables: object;
  readonly parent: Scope | undefined;
  /** The names that were resolved here. */
  used?: Set<string>;
}

export interface Fragments extends Table<FragmentNode & { readonly definition?: object }> {
  /** The indexes in `config.fragments`, by name. */
  readonly configured: Map<string, number[]>;
  /** Definitions that need no second look; `undefined` while one is being read. */
  readonly read: Map<object, FragmentNode | undefined>;
  /** Names that were spread with no definition in sight. */
  readonly unknown: Set<string>;
}
