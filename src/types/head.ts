// Reads just enough of a string to know its response key. Anything harder is "unknown".

type Space = " " | "\n" | "\t" | "\r";
type Punctuation = Space | "," | "." | ":" | "(" | "{" | "@" | "#";

type Trim<T> = T extends `${Space}${infer Rest}`
  ? Trim<Rest>
  : T extends `${infer Rest}${Space}`
    ? Trim<Rest>
    : T;
type Before<T, Mark extends string> = T extends `${infer Start}${Mark}${string}` ? Start : T;

/** True for `string`, and for patterns such as `b${number}`. */
export type IsWide<T extends string> = Record<never, never> extends Record<T, 0> ? true : false;

type IsName<T> = T extends "" | `${string}${Punctuation}${string}` ? false : true;

export type FieldHead<Key, Name> = { key: Key; name: Name };

/** One head for each key and name, where those are one of several. */
type EachHead<Key, Name> = Key extends unknown
  ? Name extends unknown
    ? FieldHead<Key, Name>
    : never
  : never;

type Aliased<Key, Name> = IsName<Key> | IsName<Name> extends true ? FieldHead<Key, Name> : "unknown";

/** `name` or `alias: name`, and nothing more. */
export type PlainHead<T extends string> =
  IsWide<T> extends true
    ? "unknown"
    : IsName<T> extends true
      ? FieldHead<T, T>
      : T extends `${infer Key}:${infer Name}`
        ? Aliased<Trim<Key>, Trim<Name>>
        : T extends `...${infer Name}`
          ? FragmentHead<Trim<Name>>
          : Aliased<Trim<T>, Trim<T>>;

type FragmentHead<T> = T extends ""
  ? { on: never }
  : T extends `on${Space}${infer On}`
    ? IsName<Trim<On>> extends true
      ? { on: Trim<On> }
      : "unknown"
    : IsName<T> extends true
      ? { spread: T }
      : "unknown";

/** The one field or fragment in an `operation` or a key, which may have arguments and directives. */
export type TextHead<T extends string> =
  IsWide<T> extends true
    ? "unknown"
    : IsName<T> extends true
      ? FieldHead<T, T>
      : PlainHead<Before<Before<T, "(">, "@">>;

/** What the `operation` of options `O` stands for. */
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
