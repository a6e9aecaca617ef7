import type { Place } from "../errors/place.js";
import type { FragmentNode } from "../language/nodes.js";
import type { Dictionary } from "../language/objects.js";
import type { Config } from "../types/options.js";
import type { Registry } from "../variables/registry.js";
import type { Operation } from "./render.js";

/** The state of one reading of the options. */
export interface Build extends Registry, Operation {
  declarations: string;
  values: Dictionary;
  readonly config: Config;
  /** The enclosing `variables`, nearest first. The config's come last. */
  scope: Scope | undefined;
  /** How many `$name`s have been looked up. A fragment that adds none reads the same everywhere. */
  lookups: number;
  /** The indexes in `config.fragments`, by name. */
  configured?: Map<string, number[]>;
  /** Fragment definitions that need no second look; `undefined` while one is being read. */
  fragments?: Map<object, FragmentNode | undefined>;
  /** The first reading, when this is the second. */
  readonly first: Build | undefined;
}

export type BuildPlace = Place<Build>;

interface Scope {
  readonly variables: object;
  readonly parent?: Scope | undefined;
  /** The names that were resolved here. */
  used?: Set<string> | undefined;
}
