// A root whose key an earlier root may hold is either merged into that key or aliased, and the types say both.
import type { EntryMembers, IsUnion, Loose, Member } from "./members.js";

export type RootMembers<Roots, Defs> = 0 extends 1 & Roots
  ? Loose
  : true extends IsUnion<Roots>
    ? AnyOrder<Roots extends readonly unknown[] ? Roots[number] : Roots, Defs, never>
    : Roots extends readonly unknown[]
      ? InOrder<Roots, Defs, never>
      : EntryMembers<Roots, Defs, never, []>;

type InOrder<Roots, Defs, Earlier> = Roots extends readonly [infer First, ...infer Rest]
  ? InOrder<Rest, Defs, Earlier | After<EntryMembers<First, Defs, never, []>, Earlier>>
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
