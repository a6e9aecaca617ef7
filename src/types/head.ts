// Parses, in types, the head of a selection: the part before its arguments, directives and fields. A head is
// a `FieldHead` for a field, `{ on: Type }` for an inline fragment, `{ spread: Name }` for a fragment spread,
// or `"unknown"` for text that these types cannot parse.

type Space = " " | "\n" | "\t" | "\r";
type Punctuation = Space | "," | "." | ":" | "(" | "{" | "@" | "#";

type Trim<T> = T extends `${Space}${infer Rest}`
  ? Trim<Rest>
  : T extends `${infer Rest}${Space}`
    ? Trim<Rest>
    : T;
/** The text before the first `Mark`, or all of `T`: `Before<"a(b: 1)", "(">` is `"a"`. */
type Before<T, Mark extends string> = T extends `${infer Start}${Mark}${string}` ? Start : T;

/**
 * Whether `T` stands for endlessly many strings, as `string` and template patterns do. `"a" | "b"` gives
 * `false`.
 */
export type IsWide<T extends string> = Record<never, never> extends Record<T, 0> ? true : false;

/** Whether `T` is one word with no punctuation: `true` for `"id"`, and `false` for `"a: id"`. */
export type IsName<T> = T extends "" | `${string}${Punctuation}${string}` ? false : true;

/** A field's response key and name: `"a: books"` has the key `"a"` and the name `"books"`. */
export type FieldHead<Key, Name> = { key: Key; name: Name };

/** Matches options, `{ operation, … }`, as against text, a list or `{ field: [subfields] }`. */
export type OptionsLike = { operation: string | { name: string }; variables?: unknown };

/** Splits unions: `EachHead<"a" | "b", "f">` is `FieldHead<"a", "f"> | FieldHead<"b", "f">`. */
type EachHead<Key, Name> = Key extends unknown
  ? Name extends unknown
    ? FieldHead<Key, Name>
    : never
  : never;

/** A `FieldHead` if both parts are names, and otherwise `"unknown"`. */
type CheckedHead<Key, Name> = IsName<Key> | IsName<Name> extends true ? FieldHead<Key, Name> : "unknown";

/**
 * The head of text with no arguments, directives or fields. `"a: b"` gives `FieldHead<"a", "b">`, `"...F"`
 * gives `{ spread: "F" }`, and `"a { b }"` gives `"unknown"`.
 */
export type PlainHead<T extends string> =
  IsWide<T> extends true
    ? "unknown"
    : IsName<T> extends true
      ? FieldHead<T, T>
      : T extends `${infer Key}:${infer Name}`
        ? CheckedHead<Trim<Key>, Trim<Name>>
        : T extends `...${infer Name}`
          ? FragmentHead<Trim<Name>>
          : CheckedHead<Trim<T>, Trim<T>>;

/** The head for the text after `...`: `"on Book"` gives `{ on: "Book" }`, and `""` gives `{ on: never }`. */
type FragmentHead<T> = T extends ""
  ? { on: never }
  : T extends `on${Space}${infer On}`
    ? IsName<Trim<On>> extends true
      ? { on: Trim<On> }
      : "unknown"
    : IsName<T> extends true
      ? { spread: T }
      : "unknown";

/**
 * The head of an `operation` or of an object's key, where arguments and directives may follow the name:
 * `"a: books(first: 2)"` gives `FieldHead<"a", "books">`.
 */
export type TextHead<T extends string> =
  IsWide<T> extends true
    ? "unknown"
    : IsName<T> extends true
      ? FieldHead<T, T>
      : PlainHead<Before<Before<T, "(">, "@">>;

/**
 * The head of options `O`, whose `operation` is `Operation`. `{ name: "book", alias: "a" }` gives
 * `FieldHead<"a", "book">`, and `"Book"` with `inlineFragment: true` gives `{ on: "Book" }`.
 */
export type OptionsHead<O, Operation> = Operation extends string
  ? true extends O[keyof O & ("inlineFragment" | "fragment" | "namedFragment")]
    ? IsWide<Operation> extends true
      ? "unknown"
      : O extends { inlineFragment: true } | { fragment: true }
        ? { on: Operation }
        : O extends { namedFragment: true }
          ? { spread: Operation }
          : "unknown"
    : TextHead<Operation>
  : Operation extends { name: infer Name extends string }
    ? Operation extends { alias: infer Key extends string }
      ? IsWide<Key | Name> extends true
        ? "unknown"
        : EachHead<Key, Name>
      : "alias" extends keyof Operation
        ? "unknown"
        : TextHead<Name>
    : "unknown";
