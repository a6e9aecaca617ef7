// A root whose key an earlier root may hold is either merged into that key or aliased, and the types say both.
import type { EntryMembers, IsUnion, KeyMembers, Loose, Member } from "./members.js";
import type { Skipped } from "./options.js";

export type RootMembers<Roots, Defs> = 0 extends 1 & Roots
  ? Loose
  : true extends IsUnion<Roots>
    ? AnyOrder<Roots extends readonly unknown[] ? Roots[number] : Roots, Defs, never>
    : Roots extends readonly unknown[]
      ? InOrder<Roots, Defs, never>
      : OneRoot<Roots, Defs>;

/** Each key of an object is a root of its own, and the compiler does not know their order. */
type OneRoot<Entry, Defs> = 0 extends 1 & Entry
  ? Loose
  : [Entry] extends [string | Skipped | { operation: string | { name: string } } | { "~marker": unknown }]
    ? EntryMembers<Entry, Defs, never, []>
    : true extends IsUnion<keyof Entry>
      ? true extends IsUnion<Entry>
        ? AnyOrder<Entry, Defs, never>
        : {
            [Key in keyof Entry]-?: Beside<
              OfKeys<Entry, Key, Defs>,
              OfKeys<Entry, Exclude<keyof Entry, Key>, Defs>
            >;
          }[keyof Entry]
      : EntryMembers<Entry, Defs, never, []>;

type OfKeys<Entry, Keys, Defs> = Keys extends keyof Entry
  ? KeyMembers<Keys, Entry[Keys], Defs, never, []>
  : never;

/** Whichever comes first keeps the key, so that is certain if all of them are. */
type Beside<Found, Others> =
  Found extends Member<infer Key extends string, infer Name, infer Fields, infer Maybe, infer On>
    ? [Extract<Others, { key: Key }>] extends [never]
      ? Found
      :
          | Repeat<Key, Name, Fields, On>
          | Member<
              Key,
              Name,
              [],
              true extends Maybe | Extract<Others, { key: Key; maybe: unknown }>["maybe"] ? true : false,
              On
            >
    : Found;

type InOrder<Roots, Defs, Earlier> = Roots extends readonly [infer First, ...infer Rest]
  ? InOrder<Rest, Defs, Earlier | After<OneRoot<First, Defs>, Earlier>>
  : Roots extends readonly []
    ? Earlier
    : AnyOrder<Roots[number & keyof Roots], Defs, Earlier>;

type AnyOrder<Root, Defs, Earlier> =
  EntryMembers<Root, Defs, true, []> extends infer Found ? Earlier | After<Found, Earlier | Found> : never;

type After<Found, Earlier> =
  Found extends Member<infer Key extends string, infer Name, infer Fields, infer Maybe, infer On>
    ? Loose extends Earlier
      ? Repeat<Key, Name, Fields, On> | Member<Key, Name, string[], Maybe, On>
      : [Extract<Earlier, { key: Key }>] extends [never]
        ? Found
        : Repeat<Key, Name, Fields, On>
    : Found;

type Repeat<Key extends string, Name, Fields, On> =
  Member<Key, Name, Fields, true, On> | Member<`${Key}_${number}`, Name, Fields, true, On>;
