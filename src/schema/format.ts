// Format 1 of the table in a generated module. Users commit these modules, so it must stay readable for good.
// Columns of like data, with each field written once however many types have it, gzip far better than SDL.

export const FORMAT = 1;

export interface PackedSchema {
  readonly format: number;
  /** The names of the root types. */
  readonly roots: { readonly query?: string; readonly mutation?: string; readonly subscription?: string };
  /** Type names, sorted and packed. The last, `__Directives`, has the directives as its fields. */
  readonly types: string;
  /**
   * For each type, split by `,`: its kind (`<` input, `#` enum, `=` scalar, or nothing), how many new
   * fields it brings, and the gaps between the indexes of the earlier fields that it shares; in base 36.
   */
  readonly members: string;
  /** Field names, packed. */
  readonly fields: string;
  /** For each field, split by spaces: the type of an input field, or the named type of one with subfields. */
  readonly results: string;
  /** For each field, split by spaces: `name:type,name:type`. A type that has a default ends in `=`. */
  readonly args: string;
}

// In `results` and `args`, a type's name is its index in base 36; or `~` and its distance from the
// type that has the field; or `^` and what follows the field's own name, capitalised.

export const DIRECTIVES = "__Directives";

export const KINDS = { "": "composite", "<": "input", "#": "enum", "=": "scalar" } as const;

/** In a packed list, each name starts with the mark whose index is the length it shares with the one before. */
export const MARKS = " !#$%&()*+,-./:;<=>?@[]^{|}~";

export function capitalise(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}
