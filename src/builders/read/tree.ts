// What reading gives: GraphQL's own nodes, and beside them a list of every name in them that is still to be settled.
import type { Place } from "../../errors/place.js";
import type {
  Argument,
  Directive,
  FragmentNode,
  Reference,
  Selection,
  Spread,
} from "../../language/nodes.js";
import type { OperationKind } from "../../types/options.js";
import type { Declaration } from "../../variables/declaration.js";

/** The `variables` of one field or fragment, inside those of its parents. */
export interface Scope {
  readonly variables: readonly Declaration[];
  readonly parent: Scope | undefined;
  /** Made at the first lookup, since most scopes never see one. */
  byName: ReadonlyMap<string, Declaration> | undefined;
  /** Those that a `$name` refers to. */
  used: Set<Declaration> | undefined;
}

/** A `$name` that no enclosing `variables` has, or a spread. */
export interface OpenName {
  readonly kind: "open";
  readonly node: Reference | Spread;
  readonly scope: Scope | undefined;
  readonly root: number;
  /** For a `fragment()`, which needs no name to be found. */
  readonly definitions: readonly Definition[] | undefined;
}

export type Mention = Declaration | OpenName;

/** A selection set in which two fields may share a response key. */
export interface SiblingSelections {
  readonly place: Place;
  readonly selections: readonly Selection[];
  /** Whether no field encloses the set, within its own operation or named fragment. Set by `markTopLevel`. */
  isTopLevel?: boolean;
  /** The named fragment that holds the set, if any. Set by `bind`. */
  readonly fragment?: FragmentNode;
}

/** The arguments of one field, among which a name may be given twice. */
interface SiblingArguments {
  readonly place: Place;
  readonly args: readonly Argument[];
}

/**
 * A list that `checkSiblings` checks later. Reading is too early: `a(id: $x) a(id: $y)` is a conflict only if the
 * two variables turn out to differ.
 */
export type Siblings = SiblingSelections | SiblingArguments;

/** The operation, or one named fragment. */
export interface Body {
  selections: readonly Selection[];
  directives: readonly Directive[];
  /** In the order they were written, which decides who keeps a name. */
  readonly mentions: Mention[];
  /** The same, in the order they are declared: those of options follow those nested inside them. */
  readonly declared: Mention[];
  readonly siblings: Siblings[];
}

/** A named fragment. The `$name`s that it does not declare have no meaning until it is spread. */
export interface Definition extends Body {
  readonly name: string;
  readonly on: string;
  readonly place: Place;
  readonly rank: number;
  readonly isConfigured: boolean;
  /** What it counts against the limit on selections. `undefined` while it is being read. */
  size: number | undefined;
}

export interface Definitions {
  /** By the object that defines each. */
  readonly known: Map<object, Definition>;
  /** Those of `config.fragments` that something spreads, by name. */
  readonly configured: Map<string, Definition[]>;
  /** What `config.fragments` holds, by name, until something spreads it. Text has been parsed. */
  readonly unread: Map<
    string,
    { readonly index: number; readonly input: object; readonly parsed?: FragmentNode }[]
  >;
  /** Each `fragment()`, by name. */
  readonly embedded: Map<string, Definition[]>;
  /** The names in `config.fragments`, and those that are spread. */
  readonly names: Set<string>;
  /** The `$name`s that each leaves open, as far as reading has seen. */
  readonly freeNames: Map<Definition, Set<string>>;
}

export interface Tree extends Body {
  readonly kind: OperationKind;
  name: string;
  readonly place: Place;
  /** The entries of `config.variables`. Each is read when it is first asked for, so an unused one may be anything. */
  configVariables: ReadonlyMap<string, () => Declaration> | undefined;
  /** The scopes of fragments, whose variables are passed to nothing, and so may go unused. */
  fragmentScopes: Scope[] | undefined;
  /** The names in `config.keepVariables`. */
  kept: readonly string[];
  /** Made when the first fragment is met. */
  definitions: Definitions | undefined;
}
