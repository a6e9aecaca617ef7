// The result of reading options: a tree of GraphQL nodes, and lists of what later stages must still resolve or
// check. With the lists, later stages need not search the tree.
import type { Place } from "../../errors/place.js";
import type {
  Argument,
  Directive,
  FragmentNode,
  Reference,
  Selection,
  Spread,
} from "../../language/nodes.js";
import type { Config, OperationKind } from "../../types/options.js";
import type { Declaration } from "../../variables/declaration.js";

/** The `variables` of one field or fragment. A `$name` is looked up here, and then in the enclosing scopes. */
export interface Scope {
  readonly variables: readonly Declaration[];
  readonly parent: Scope | undefined;
  /** An index of a long list of `variables`, made at the first lookup. */
  byName: ReadonlyMap<string, Declaration> | undefined;
  /** The variables that some `$name` refers to. This is `Tree.used`. */
  readonly used: Set<Declaration>;
}

/** A name that `bind` must resolve: a `$name` that no enclosing `variables` declares, or any fragment spread. */
export interface UnboundName {
  readonly kind: "unbound";
  readonly node: Reference | Spread;
  readonly scope: Scope | undefined;
  readonly root: number;
  /** The definition, if the spread came from a `fragment()` object. Otherwise `bind` looks the spread up by name. */
  readonly definitions: readonly Definition[] | undefined;
}

/** A variable that the input declares, or a name that it uses and that is not bound yet. */
export type Mention = Declaration | UnboundName;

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

/** What an operation and a named fragment have in common. */
export interface Body {
  selections: readonly Selection[];
  directives: readonly Directive[];
  /** In the order that the caller wrote them, which decides names: the first variable with a name keeps that name. */
  readonly mentions: Mention[];
  /**
   * The same mentions in the order that variables are printed, which is gql-payload's: a field's own come after its
   * subfields'. So `book(id: $id) { title(lang: $lang) }` mentions `id` first, and declares `($lang: String, $id: Int)`.
   */
  readonly printOrder: Mention[];
  readonly siblings: Siblings[];
}

/**
 * A named fragment. A `$name` that the fragment uses but does not declare is resolved where the fragment is spread.
 */
export interface Definition extends Body {
  readonly name: string;
  readonly on: string;
  readonly place: Place;
  /** The index in `config.fragments`, by which definitions are printed. Every `fragment()` ranks after them all. */
  readonly rank: number;
  /** Whether the fragment comes from `config.fragments`, and not from a `fragment()` object among the fields. */
  readonly isConfigured: boolean;
  /**
   * How much each copy of the fragment counts towards the call's size limit. `undefined` while the fragment is
   * being read.
   */
  size: number | undefined;
}

/** What a named fragment is read from. */
export interface DefinitionSource {
  readonly input: object;
  /** The position in `config.fragments`. Absent for a `fragment()` among the fields. */
  readonly index?: number;
  /** Present if the definition was given as text or in a document. */
  readonly parsed?: FragmentNode;
}

/** The named fragments of one call. */
export interface Definitions {
  /** Every definition that has been read, by the input object that it was read from. */
  readonly known: Map<object, Definition>;
  /** The definitions from `config.fragments` that something spreads, by name. */
  readonly configured: Map<string, Definition[]>;
  /** The entries of `config.fragments` that nothing has spread yet, by name. */
  readonly unread: Map<string, DefinitionSource[]>;
  /** The definitions from `fragment()` objects among the fields, by name. */
  readonly embedded: Map<string, Definition[]>;
  /** Every fragment name that the config defines or that is spread. A renamed fragment must not get such a name. */
  readonly names: Set<string>;
  /** The cache of `freeNamesOf` during reading. */
  readonly freeNames: Map<Definition, Set<string>>;
}

/** One operation, as it has been read. */
export interface Tree extends Body {
  readonly kind: OperationKind;
  name: string;
  /** From the config, if that has no `operationName`. */
  nameOperation: Config["nameOperation"];
  readonly place: Place;
  /**
   * For each entry of `config.variables`, a function that reads the entry once. An unused entry is never read or
   * checked.
   */
  configVariables: ReadonlyMap<string, () => Declaration> | undefined;
  /** The entries of `variables` written on fragments. A fragment takes no arguments, so these may go unused. */
  readonly fragmentVariables: Declaration[];
  /** The variables that some `$name` refers to. `bind` adds those of the names that it resolves. */
  readonly used: Set<Declaration>;
  /** The places of the fields that were written as `{ name: options }`. Such a field never gets another key. */
  namedFields: Set<Place> | undefined;
  /** The names in `config.keepVariables`. */
  kept: readonly string[];
  /** Made when the first fragment is met. */
  definitions: Definitions | undefined;
}
