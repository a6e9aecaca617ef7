// Finds the members of an operation's root selection set (see members.ts). Roots need rules of their own
// because a root that repeats an earlier response key is either merged into that key or aliased as `book_2`.
// Which happens depends on values that the compiler cannot see, so the types allow for both.
// A root from `{ name: options }` always keeps its key.
import type { IsWide, OptionsLike } from "./head.js";
import type { EntryMembers, IsUnion, KeyMembers, Loose, Member, Named, NamedMember } from "./members.js";
import type { Skipped } from "./options.js";

/**
 * The members for a builder's first argument. `["a", "a"]` gives a certain `a`, and optional `a_2`, `a_3`…
 */
export type RootMembers<Roots, Defs> = 0 extends 1 & Roots
  ? Loose
  : BesideNamedRoots<
      true extends IsUnion<Roots>
        ? UnorderedRoots<Roots extends readonly unknown[] ? Roots[number] : Roots, Defs, never>
        : Roots extends readonly unknown[]
          ? OrderedRoots<Roots, Defs, never>
          : // Names that are made at run time, as by `Object.fromEntries`, give an index signature.
            (IsWide<keyof Roots & string> extends true ? [Roots[keyof Roots]] : []) extends [OptionsLike]
            ? NamedMember<keyof Roots & string, Roots[keyof Roots], true, []>
            : SingleRootMembers<Roots, Defs>
    >;

/**
 * Makes each unnamed root give way to a named root with its key, wherever the two stand. It may merge into that key,
 * unless the named root is surely there and is another field.
 */
type BesideNamedRoots<Found, NamedRoots = Extract<Found, Named>> = [NamedRoots] extends [never]
  ? Found
  : Found extends Member<infer Key extends string, infer Name, infer Fields, unknown, infer On>
    ? Found extends Named
      ? Found
      : [Extract<NamedRoots, { key: Key }>] extends [never]
        ? Found
        : Exclude<MergedOrAliased<Key, Name, Fields, On>, { key: KeysOfOtherFields<NamedRoots, Name> }>
    : Found;

/** The response keys that the members `M` surely hold with a field other than `Name`. */
type KeysOfOtherFields<M, Name> =
  M extends Member<infer Key, infer Own, unknown, false> ? (Name extends Own ? never : Key) : never;

/**
 * The members of one entry at the root. In `{ a: […], b: […] }` each key is a root of its own, and the
 * compiler does not know the order of the keys.
 */
type SingleRootMembers<Entry, Defs> = 0 extends 1 & Entry
  ? Loose
  : [Entry] extends [string | Skipped | { operation: string | { name: string } } | { "~marker": unknown }]
    ? EntryMembers<Entry, Defs, never, []>
    : true extends IsUnion<keyof Entry>
      ? true extends IsUnion<Entry>
        ? UnorderedRoots<Entry, Defs, never>
        : {
            [Key in keyof Entry]-?: AmongSiblingKeys<
              MembersOfKeys<Entry, Key, Defs>,
              MembersOfKeys<Entry, Exclude<keyof Entry, Key>, Defs>
            >;
          }[keyof Entry]
      : EntryMembers<Entry, Defs, never, []>;

/** The members for the given `Keys` of a `{ key: fields }` entry. */
type MembersOfKeys<Entry, Keys, Defs> = Keys extends keyof Entry
  ? KeyMembers<Keys, Entry[Keys], Defs, never, []>
  : never;

/**
 * Adjusts `Found`, the members of one key of an object, for the members of the object's other keys. In
 * `{ "a(id: 1)": […], "a(id: 2)": […] }` either root may come first and keep the response key `a`. So `a` is
 * certain if both roots are, but the fields of neither are certain.
 */
type AmongSiblingKeys<Found, Siblings> =
  Found extends Member<infer Key extends string, infer Name, infer Fields, infer Maybe, infer On>
    ? [Found extends Named ? never : Extract<Siblings, { key: Key }>] extends [never]
      ? Found
      :
          | MergedOrAliased<Key, Name, Fields, On>
          | Member<
              Key,
              Name,
              [],
              true extends Maybe | Extract<Siblings, { key: Key; maybe: unknown }>["maybe"] ? true : false,
              On
            >
    : Found;

/** Walks a tuple of roots from the left. `Earlier` gathers the members of the roots already seen. */
type OrderedRoots<Roots, Defs, Earlier> = Roots extends readonly [infer First, ...infer Rest]
  ? OrderedRoots<Rest, Defs, Earlier | AfterEarlierRoots<SingleRootMembers<First, Defs>, Earlier>>
  : Roots extends readonly []
    ? Earlier
    : UnorderedRoots<Roots[number & keyof Roots], Defs, Earlier>;

/**
 * The members for roots of unknown order and number, as from `ids.map(…)`: each may be missing or repeated.
 */
type UnorderedRoots<Root, Defs, Earlier> =
  EntryMembers<Root, Defs, true, []> extends infer Found
    ? Earlier | AfterEarlierRoots<Found, Earlier | Found>
    : never;

/**
 * Adjusts the members `Found` for the roots before them. A new response key is unchanged, and a repeated key
 * is merged or aliased. If an earlier root has unknown keys, that root may hold this key with other fields,
 * so the key also gets unknown fields (`string[]`).
 */
type AfterEarlierRoots<Found, Earlier> = Found extends Named
  ? Found
  : Found extends Member<infer Key extends string, infer Name, infer Fields, infer Maybe, infer On>
    ? Loose extends Earlier
      ? MergedOrAliased<Key, Name, Fields, On> | Member<Key, Name, string[], Maybe, On>
      : [Extract<Earlier, { key: Key }>] extends [never]
        ? Found
        : MergedOrAliased<Key, Name, Fields, On>
    : Found;

/** The two places where a repeated root may answer, both optional: under `Key`, or under `Key_2`, `Key_3`… */
type MergedOrAliased<Key extends string, Name, Fields, On> =
  Member<Key, Name, Fields, true, On> | Member<`${Key}_${number}`, Name, Fields, true, On>;
