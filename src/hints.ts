// `types`: hints that tell the compiler the type of a field's result when there is no schema. At run time a
// hint is an ordinary list of fields, so the builders need no code for hints: `types.string` is `[]`, and
// `types.list(["id"])` is `["id"]`.
import type { Hint } from "./types/hint.js";
import type { Fields } from "./types/options.js";

type Leaf<T> = Hint<{ leaf: T }>;

/**
 * The hints for leaf fields. `Absent` is added to each type: `null` under `types.optional`, and otherwise
 * `never`.
 */
export interface Leaves<Absent> {
  readonly string: Leaf<string | Absent>;
  readonly number: Leaf<number | Absent>;
  readonly boolean: Leaf<boolean | Absent>;
  /** A leaf of any type: `types.custom<Money>()`. */
  custom<T>(): Leaf<T | Absent>;
  /** A leaf with one value: `types.constant("Book")`. */
  constant<const T>(value: T): Leaf<T | Absent>;
  /** A leaf that is an item of a list, or a value of an enum or object: `types.oneOf(["A", "B"])`. */
  oneOf<const T extends object>(
    values: T,
  ): Leaf<(T extends readonly unknown[] ? T[number] : T[keyof T]) | Absent>;
}

/** The type of `types`: the hints for leaves, and for nullable fields, lists and unions. */
export interface Types extends Leaves<never> {
  /**
   * A field that may be `null`: `types.optional(["id"])`, `types.optional(types.list(…))` or
   * `types.optional.string`.
   */
  readonly optional: Leaves<null> & (<const F extends Fields>(fields: F) => Hint<{ optional: F }>);
  /** A list of leaves or of objects: `types.list(types.string)`, `types.list(["id"])`. */
  list<const F extends Fields>(fields: F): Hint<{ list: F }>;
  /** Selects `__typename` and an inline fragment for each type: `types.union({ Book: ["title"], Shop: ["city"] })`. */
  union<const Branches extends Record<string, Fields>>(branches: Branches): Hint<{ union: Branches }>;
}

function createTypes(): Types {
  const leaf = Object.freeze([]);
  const toLeaf = (): Fields => leaf;
  const leaves = {
    string: leaf,
    number: leaf,
    boolean: leaf,
    custom: toLeaf,
    constant: toLeaf,
    oneOf: toLeaf,
  };
  const union = (branches: Record<string, Fields>): Fields => [
    "__typename",
    ...Object.entries(branches).map(
      ([operation, fields]) => fields?.length !== 0 && { operation, inlineFragment: true, fields },
    ),
  ];
  const optional = Object.assign((fields: Fields): Fields => fields, leaves);
  return { ...leaves, optional, list: (fields: Fields): Fields => fields, union } as unknown as Types;
}

/**
 * Hints that give fields their types in `ResultOf`. Nothing checks a hint against the schema or the response.
 *
 * @example
 * gqlQuery({ operation: "books", fields: types.list(["id", { year: types.number }]) });
 */
export const types: Types = /* @__PURE__ */ createTypes();
