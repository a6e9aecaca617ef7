// Flattens a list of entries into a union of the fields that it may select, seen through fragments.
import type { FieldHead, IsWide, OptionsHead, PlainHead, TextHead } from "./head.js";
import type { Skipped } from "./options.js";

/** One field of one selection set. */
export interface Member<Key = string, Name = string, Fields = unknown, Maybe = boolean, On = unknown> {
  key: Key;
  name: Name;
  fields: Fields;
  /** `true` if it may be left out. */
  maybe: Maybe;
  /** The type conditions around it, innermost first. */
  on: On;
}

/** Stands among the members for fields whose keys are not known. */
export type Loose = "loose";

export type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;

/** `Maybe` is `true` or `never`, so that a union is an "or". */
type When<Condition> = true extends Condition ? true : never;

/** `Defs` is the union of the definitions in `config.fragments`. */
export type Members<Entries, Defs, Maybe = never, On extends unknown[] = []> = 0 extends 1 & Entries
  ? Loose
  : ListMembers<Entries, true extends IsUnion<Entries> ? Entries : never, Defs, Maybe, On>;

type IsOpaque<Entries> = Entries extends { "~hint": unknown }
  ? true
  : "~selection" extends keyof Entries
    ? true
    : false;

/** `Others` is every list that `Entries` may be, when there are several. */
type ListMembers<Entries, Others, Defs, Maybe, On extends unknown[]> = Entries extends readonly unknown[]
  ? IsOpaque<Entries> extends true
    ? Loose
    : {
        [Index in keyof Entries]-?: EntryMembers<
          WithList<Entries[Index], Entries>,
          Defs,
          Maybe | (Index extends `${number}` ? Lacks<Others, Entries[Index]> : true),
          On
        >;
      }[number]
  : Entries extends Skipped
    ? never
    : Loose;

/** A `"*"` keeps its list as its fields, since the entries beside it decide what it stands for. */
type WithList<Entry, Entries> = Entry extends "*" ? { operation: "*"; fields: Entries } : Entry;

/** `true` if any of `Lists` may be without `Entry`. */
type Lacks<Lists, Entry> = Lists extends readonly unknown[]
  ? true extends {
      [Index in keyof Lists & `${number}`]: [Lists[Index], Entry] extends [Entry, Lists[Index]]
        ? true
        : never;
    }[keyof Lists & `${number}`]
    ? never
    : true
  : true;

export type EntryMembers<Entry, Defs, Maybe, On extends unknown[]> = 0 extends 1 & Entry
  ? Loose
  : OneEntry<Entry, Defs, Maybe | When<IsUnion<Entry>>, On>;

type OneEntry<Entry, Defs, Maybe, On extends unknown[]> = Entry extends Skipped | ""
  ? never
  : Entry extends string
    ? HeadMembers<PlainHead<Entry>, [], Defs, Maybe, On>
    : Entry extends { operation: infer Operation extends string | { name: string } }
      ? HeadMembers<
          OptionsHead<Entry, Operation>,
          "fields" extends keyof Entry ? Entry["fields"] : [],
          Defs,
          Maybe | When<IsUnion<OptionsHead<Entry, Operation>>> | InText<Operation> | InDirectives<Entry>,
          On
        >
      : Entry extends { "~marker": "fragment"; on: infer Type; fields: infer Fields }
        ? Members<Fields, Defs, Maybe | When<IsUnion<Type>>, [Type, ...On]>
        : [keyof Entry] extends [never]
          ? Loose
          : { [Key in keyof Entry]-?: KeyMembers<Key, Entry[Key], Defs, Maybe, On> }[keyof Entry];

export type KeyMembers<Key, Fields, Defs, Maybe, On extends unknown[]> = 0 extends 1 & Fields
  ? Loose
  : [Fields] extends [Skipped]
    ? never
    : Key extends string
      ? HeadMembers<
          TextHead<Key>,
          Exclude<Fields, Skipped>,
          Defs,
          Maybe | InText<Key> | IfSkipped<Fields>,
          On
        >
      : Loose;

type IfSkipped<Fields> = Fields extends Skipped ? true : never;

type HeadMembers<Head, Fields, Defs, Maybe, On extends unknown[]> =
  Head extends FieldHead<infer Key, infer Name>
    ? Member<Key, Name, Fields, [Maybe] extends [never] ? false : true, On>
    : Head extends { on: infer Type }
      ? Members<Fields, Defs, Maybe, [Type] extends [never] ? On : [Type, ...On]>
      : Head extends { spread: infer Name }
        ? SpreadMembers<Extract<Defs, { name: Name }>, Defs, Maybe, On>
        : Loose;

type SpreadMembers<Def, Defs, Maybe, On extends unknown[]> = [Def] extends [never]
  ? Loose
  : Def extends { on: infer Type; fields: infer Fields }
    ? Members<Fields, Defs, Maybe | When<IsUnion<Type>>, [Type, ...On]>
    : Loose;

/** Text is not read closely enough to tell directives apart, so any may be `@skip`. */
type InText<Text> = Text extends `${string}@${string}` ? true : never;

type InDirectives<Options> = "directives" extends keyof Options ? MayOmit<Options["directives"]> : never;

type MayOmit<Directives> = Directives extends Skipped
  ? never
  : Directives extends readonly (infer Item)[]
    ? MayOmit<Item>
    : When<
        | IsWide<keyof Directives & string>
        | (keyof Directives & ("include" | "skip" | "defer") extends never ? never : true)
      >;

/** The members one level down. Where several fields merge, those of one that may be left out may be too. */
export type InnerMembers<Group extends { maybe: boolean }, Fields, Defs, IsMerged> = Members<
  Fields,
  Defs,
  IsMerged extends true ? When<Group["maybe"]> : never
>;

export type DefsOf<Config> = Config extends { fragments: readonly (infer Def)[] } ? Def : never;
