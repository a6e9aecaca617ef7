// The types of what the builders take: options, entries of `fields`, variable descriptors and the config.
/** The three types of GraphQL operation. */
export type OperationKind = "query" | "mutation" | "subscription";

/** Directives by name, each with its arguments or `true` for none. Use a list to repeat a directive. */
export type Directives = DirectiveMap | readonly DirectiveMap[];

type DirectiveMap = { readonly [name: string]: object | boolean | null | undefined };

/**
 * One item of `fields`: a name, selection text, options, `{ key: [entries] }`, `{ name: options }` or a
 * `fragment()`. `false`, `null` and `undefined` are skipped.
 */
export type Entry = Text | Options | ByKey | object | Skipped;

/** Fields by key. With a list, the key is the field. With options, the key is the field's name in the result. */
type ByKey = { readonly [key: string]: Fields | Options | Skipped };

/** The values that are ignored in place of an entry, so that `flag && "title"` can be written in a list. */
export type Skipped = false | null | undefined;

// `Text` accepts what `string` does, and `Fields` what `readonly Entry[]` does. The extra member of each union makes
// the compiler infer literals and tuples even where `const` inference does not reach, as in `flag && { shop: ["id"] }`.
type Text = (string & {}) | `_${string}`;

/** A list of entries to select, as `fields` takes. */
export type Fields = readonly [] | readonly Entry[];

/** The options of one field or fragment, at any depth. */
export interface Options {
  /** `"name"`, `{ name, alias }`, or text such as `"a: books(first: 2)"`. */
  operation: Text | { name: Text; alias?: Text | undefined };
  /** What to select. Empty or missing means a leaf. */
  fields?: Fields | undefined;
  /** Values or descriptors. Each is declared, and passed as an argument. */
  variables?: object | undefined;
  /** Arguments written inline as literals. */
  args?: object | undefined;
  directives?: Directives | undefined;
  /** `operation` is a type, and `fields` apply to that type alone. */
  inlineFragment?: boolean | null | undefined;
  /** Another spelling of `inlineFragment`. */
  fragment?: boolean | null | undefined;
  /** `operation` is the name of a fragment to spread. */
  namedFragment?: boolean | null | undefined;
}

/** The first argument of a builder: one root field, root fields by key, or a list of entries. */
export type Roots =
  | Options
  | Fields
  | string
  | FragmentDefinition
  | { readonly [key: string]: ByKey[string]; operation?: Fields | undefined; fields?: undefined };

/** A variable's value together with its type, default or other details: `{ type: "ID!", value: 1 }`. */
export interface Descriptor<Value = unknown> {
  value?: Value;
  /** Any type reference, such as `"[ID!]!"`, with or without `= default`. Inferred when missing. */
  type?: string | undefined;
  /** Adds `!`. */
  required?: boolean | undefined;
  /** `true` gives `[T]`, and `[true]` gives `[T!]`. */
  list?: boolean | readonly [boolean] | undefined;
  /** The argument's name, where it differs from the variable's. */
  name?: string | undefined;
  /** The variable's default, written as a value in `args` is. */
  default?: unknown;
  directives?: Directives | undefined;
}

/** A named fragment for `config.fragments`. `on` is the type that the fragment applies to. */
export interface FragmentDefinition {
  name: string;
  on: string;
  fields: Fields;
  directives?: Directives | undefined;
}

/** How a payload is named and laid out. */
export interface OutputConfig {
  operationName?: string | undefined;
  /** One selection a line, indented by two spaces. Default: `false`. */
  pretty?: boolean | undefined;
  /** Adds `operationName` to the payload of a named operation. Default: `false`. */
  includeOperationName?: boolean | undefined;
}

/**
 * The settings for a whole operation, with fragments as objects. The builders take the wider `BuilderConfig`.
 */
export interface Config extends OutputConfig {
  /** Definitions for spreads. A fragment that is never spread is left out. */
  fragments?: readonly FragmentDefinition[] | undefined;
  /** Variables for `variable("name")` and `$name` in text to refer to. An unused variable is left out. */
  variables?: object | undefined;
  /** Entries of `variables` to declare even if nothing uses them, for a fragment that you append. */
  keepVariables?: readonly string[] | undefined;
  /** Directives on the operation itself. */
  directives?: Directives | undefined;
  /** Strings must be plain names: for field lists that come from end users. Default: `false`. */
  strict?: boolean | undefined;
  /** Names an operation that has no `operationName`. `roots` holds the names of the root fields, in order. */
  nameOperation?: ((operation: { kind: OperationKind; roots: readonly string[] }) => string) | undefined;
  /** `false` makes every entry of `variables` a value: for values that come from end users. Default: `true`. */
  descriptors?: boolean | undefined;
}

/** The second argument of a builder: a `Config` whose fragments may also be text. */
export interface BuilderConfig extends Omit<Config, "fragments"> {
  /** Definitions for spreads, as objects or as text. A fragment that is never spread is left out. */
  fragments?:
    | readonly (FragmentDefinition | string | (object & { charAt(index: number): string }))[]
    | undefined;
}

/** A `BuilderConfig` whose fragments may also be parsed documents, as from `gql` or a code generator. */
export type ConfigWithDocuments = Omit<Config, "fragments"> & {
  /** Definitions for spreads, as objects, text or documents. A fragment that is never spread is left out. */
  fragments?: readonly (NonNullable<BuilderConfig["fragments"]>[number] | ParsedDocument)[] | undefined;
};

/** A `DocumentNode`. It is described by shape, so that users need not install `graphql`. */
export type ParsedDocument = { readonly kind: string; readonly definitions: readonly unknown[] };

/** Matches an adapter that changes no response key, by its `static readonly keepsResult = true`, or no adapter. */
export type KeepsResult = { readonly keepsResult: true } | null | undefined;

/** A whole operation as data: what converters return and `gqlPayload` takes. */
export interface GqlRequest<
  R extends Roots = Roots,
  C extends ConfigWithDocuments | null | undefined = Config | null | undefined,
> {
  kind: OperationKind;
  options: R;
  config?: C;
}
