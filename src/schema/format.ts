// The table in a generated module. Users commit these modules, so every format must stay readable for good.
// Columns of like data, with each field written once however many types have it, gzip far better than SDL.

/** Format 3 has the same table as format 2. */
export const FORMAT = 3;

export function isKnownFormat(format: number): boolean {
  return Number.isInteger(format) && format >= 1 && format <= FORMAT;
}

export interface PackedSchema {
  readonly format: number;
  /** The names of the root types. */
  readonly roots: { readonly query?: string; readonly mutation?: string; readonly subscription?: string };
  /** Type names, sorted and packed. The last, `__Directives`, has the directives as its fields. */
  readonly types: string;
  /**
   * For each type, split by `,`: the mark of its kind, how many new fields it brings, and the gaps between
   * the indexes of the earlier fields that it shares; in base 36. From format 2, an enum's values are its fields.
   */
  readonly members: string;
  /** Field names, packed. */
  readonly fields: string;
  /**
   * For each field, split by spaces: its type. Of an output field, format 1 has only the named type,
   * and only if that has subfields.
   */
  readonly results: string;
  /** For each field, split by spaces: `name:type,name:type`. A non-null type that has a default ends in `=`. */
  readonly args: string;
  /** From format 2. For each interface and union, split by `,`: the gaps between the indexes of its object types. */
  readonly possible?: string;
  /** From format 2. For each directive, its locations, and `repeatable` if it is. */
  readonly locations?: Readonly<Record<string, string>>;
}

// In `results` and `args`, a type's name is its index in base 36; or `~` and its distance from the
// type that has the field; or `^` and what follows the field's own name, capitalised.

export const DIRECTIVES = "__Directives";

/** The locations of directives that a query can hold. A table has no other. */
export const EXECUTABLE: RegExp =
  /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|FRAGMENT_\w+|INLINE_FRAGMENT|VARIABLE_DEFINITION)$/;

/** One directive's entry in `locations`. */
export function packLocations(locations: readonly string[], isRepeatable: boolean): string {
  const words = locations.filter((location) => EXECUTABLE.test(location)).sort();
  return (isRepeatable ? [...words, "repeatable"] : words).join(" ");
}

/** Format 1 marks an interface or a union as an object, and a `@oneOf` input as any other. */
export const KINDS = {
  "": "object",
  "|": "abstract",
  "<": "input",
  "*": "oneOf",
  "#": "enum",
  "=": "scalar",
} as const;

/** In a packed list, each name starts with the mark whose index is the length it shares with the one before. */
export const MARKS = " !#$%&()*+,-./:;<=>?@[]^{|}~";

export function capitalise(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}
