// The packed schema: the table that a generated module passes to `createBuilders`. src/cli/pack.ts writes the
// table and unpack.ts reads it. Users commit these modules, so every format must stay readable for good.
// The table has columns of like data, and holds a field once however many types have that field, because that
// gzips far better than SDL.

/** The format that the command writes. Each format also has its own text of the module: see src/cli/generate.ts. */
export const FORMAT = 4;

export function isKnownFormat(format: number): boolean {
  return Number.isInteger(format) && format >= 1 && format <= FORMAT;
}

export interface PackedSchema {
  readonly format: number;
  /** The names of the root types. */
  readonly roots: { readonly query?: string; readonly mutation?: string; readonly subscription?: string };
  /** The names of all types, sorted, and packed with `PREFIX_MARKS`. The last name is `DIRECTIVES`. */
  readonly types: string;
  /**
   * Which fields each type has, in the order of `types`, split by `,`. An entry has three parts:
   * 1. the mark of the type's kind, from `KINDS`;
   * 2. how many fields first appear in this type, which are the next unread entries of `fields`;
   * 3. the indexes of fields that an earlier type has too, each as its distance from the index before.
   * Numbers are in base 36 and split by spaces, and 0 is written as nothing. `<2 5 3` is an input object with two
   * new fields, and fields 5 and 8. From format 2, an enum's values count as its fields.
   */
  readonly members: string;
  /** The names of all fields, packed with `PREFIX_MARKS`. `results` and `args` have the same order. */
  readonly fields: string;
  /**
   * The type of each field, split by spaces. For an output field, format 1 has only the named type, and nothing at
   * all for a leaf. From format 4, a deprecated field or enum value has `DEPRECATED` before its type.
   */
  readonly results: string;
  /**
   * The arguments of each field, split by spaces: `name:type,name:type`. A non-null type with a default ends in
   * `=`.
   */
  readonly args: string;
  /**
   * From format 2. The object types of each interface and union, split by `,`. An entry lists indexes into
   * `types`, each as its distance from the index before: `1 3` is types 1 and 4.
   */
  readonly possible?: string;
  /** From format 2. For each directive, its locations, and `repeatable` if it is. */
  readonly locations?: Readonly<Record<string, string>>;
  /**
   * From format 4. The order of each enum's values in the schema, split by `,`. An entry gives each value's index among
   * the values sorted by name, in base 36: `1 0` is `YEAR` and then `TITLE`. It is empty if the order is by name.
   */
  readonly valueOrders?: string;
  /**
   * From format 4. The defaults that a crawl needs, which are input objects and whole numbers, as GraphQL text:
   * `{ "Query.books": { first: "24" } }`.
   */
  readonly defaults?: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

export const DEPRECATED = "@";

// In `results` and `args`, the name of a type is written in one of three ways:
// - `a` is the type at that index of `types`, in base 36: here 10.
// - `~-2` is the type at that distance from the type that has the field: here two before.
// - `^Connection` is the field's own name, capitalised, and the rest: `BooksConnection` for the field `books`.

/** The name of a made-up type whose fields are the schema's directives, so that directives are stored like fields. */
export const DIRECTIVES = "__Directives";

/**
 * Matches the spec's `ExecutableDirectiveLocation`: where a directive may stand in a query. The table omits the
 * rest.
 */
export const EXECUTABLE_LOCATION: RegExp =
  /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|FRAGMENT_\w+|INLINE_FRAGMENT|VARIABLE_DEFINITION)$/;

/** One directive's entry in `locations`. */
export function packLocations(locations: readonly string[], isRepeatable: boolean): string {
  const words = locations.filter((location) => EXECUTABLE_LOCATION.test(location)).sort();
  return (isRepeatable ? [...words, "repeatable"] : words).join(" ");
}

/**
 * The kind of type that each mark in `members` means. `abstract` is an interface or a union. Format 1 marks an
 * abstract type as an object, and a `@oneOf` input as a plain input.
 */
export const KINDS = {
  "": "object",
  "|": "abstract",
  "<": "input",
  "*": "oneOf",
  "#": "enum",
  "=": "scalar",
} as const;

/**
 * In a packed list of names, each name starts with one of these marks. The mark's index is the number of
 * characters to copy from the name before. `%` has index 4, so `" Book%Input"` is `Book` and `BookInput`.
 */
export const PREFIX_MARKS = " !#$%&()*+,-./:;<=>?@[]^{|}~";

export function capitalise(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}
