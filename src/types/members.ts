// Flattens a list of `fields` into a union of `Member`s, one for each field that the list may select,
// including the fields inside fragments. result.ts turns that union into an object type.
// These type parameters recur:
// - `Defs` is the union of the definitions in `config.fragments`.
// - `Maybe` is `true` if the field may be missing from the result, and otherwise `never`, so that `|` means
// "or".
// - `On` lists the type conditions of the enclosing fragments, innermost first.
// Here and in the files beside this, `0 extends 1 & T` tests whether `T` is `any`.
import type { FieldHead, IsWide, OptionsHead, OptionsLike, PlainHead, TextHead } from "./head.js";
import type { Skipped } from "./options.js";

/** One field of a selection set, as the compiler sees it: its response key, its name and its own `fields`. */
export interface Member<Key = string, Name = string, Fields = unknown, Maybe = boolean, On = unknown> {
  key: Key;
  name: Name;
  fields: Fields;
  /** `true` if the field may be missing from the result. */
  maybe: Maybe;
  /** The type conditions of the fragments around the field, innermost first. */
  on: On;
}

/** Marks the member of a `{ name: options }`, whose response key is never renamed. */
export type Named = { isNamed: true };

/** In a union of members, says that there may be further fields whose keys the compiler cannot know. */
export type Loose = "loose";

/** `true` for `"a" | "b"`, and `false` for `"a"`. */
export type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;

/** Turns a boolean into a `Maybe`: `true` and `boolean` give `true`, and `false` gives `never`. */
type MaybeIf<Condition> = true extends Condition ? true : never;

/**
 * The members of a list of entries: `["a: id"]` gives `Member<"a", "id", [], false, []>`, and `string[]`
 * gives `Loose`.
 */
export type Members<Entries, Defs, Maybe = never, On extends unknown[] = []> = 0 extends 1 & Entries
  ? Loose
  : ListMembers<Entries, true extends IsUnion<Entries> ? Entries : never, Defs, Maybe, On>;

/** Whether the list is a hint or a schema's selection, whose type does not show its entries. */
type IsOpaque<Entries> = Entries extends { "~hint": unknown }
  ? true
  : "~selection" extends keyof Entries
    ? true
    : false;

/**
 * The members of each list in the union `Entries`. For `flag ? ["id", "a"] : ["id"]`, `Alternatives` holds
 * both lists, so that `id` is certain and `a` is not. For a single list, `Alternatives` is `never`.
 */
type ListMembers<
  Entries,
  Alternatives,
  Defs,
  Maybe,
  On extends unknown[],
> = Entries extends readonly unknown[]
  ? IsOpaque<Entries> extends true
    ? Loose
    : {
        [Index in keyof Entries]-?: EntryMembers<
          StarWithList<Entries[Index], Entries>,
          Defs,
          Maybe | (Index extends `${number}` ? MaybeIfAnyLacks<Alternatives, Entries[Index]> : true),
          On
        >;
      }[number]
  : Entries extends Skipped
    ? never
    : Loose;

/** Turns `"*"` into options that hold the whole list, since the other entries decide what `"*"` selects. */
type StarWithList<Entry, Entries> = Entry extends "*" ? { operation: "*"; fields: Entries } : Entry;

/** `true` if any list in the union `Lists` may lack `Entry`: `["a"] | ["b"]` may lack `"a"`. */
type MaybeIfAnyLacks<Lists, Entry> = Lists extends readonly unknown[]
  ? true extends {
      [Index in keyof Lists & `${number}`]: [Lists[Index], Entry] extends [Entry, Lists[Index]]
        ? true
        : never;
    }[keyof Lists & `${number}`]
    ? never
    : true
  : true;

/** The members of one entry. A union such as `"a" | false` gives members that may be missing. */
export type EntryMembers<Entry, Defs, Maybe, On extends unknown[]> = 0 extends 1 & Entry
  ? Loose
  : MembersByEntryKind<Entry, Defs, Maybe | MaybeIf<IsUnion<Entry>>, On>;

/** Tells the kinds of entry apart, in order: skipped, text, options, `fragment()` and `{ key: fields }`. */
type MembersByEntryKind<Entry, Defs, Maybe, On extends unknown[]> = Entry extends Skipped | ""
  ? never
  : Entry extends string
    ? HeadMembers<PlainHead<Entry>, [], Defs, Maybe, On>
    : Entry extends { operation: infer Operation extends string | { name: string } }
      ? HeadMembers<
          OptionsHead<Entry, Operation>,
          FieldsIn<Entry>,
          Defs,
          Maybe | MaybeIf<IsUnion<OptionsHead<Entry, Operation>>> | MaybeIfOptionsSkip<Entry>,
          On
        >
      : Entry extends { "~marker": "fragment"; on: infer Type; fields: infer Fields }
        ? Members<Fields, Defs, Maybe | MaybeIf<IsUnion<Type>>, [Type, ...On]>
        : [keyof Entry] extends [never]
          ? Loose
          : { [Key in keyof Entry]-?: KeyMembers<Key, Entry[Key], Defs, Maybe, On> }[keyof Entry];

/**
 * The members for one key of a `{ key: fields }` or `{ name: options }` entry. A value such as `false | ["id"]`
 * makes the key optional.
 */
export type KeyMembers<Key, Fields, Defs, Maybe, On extends unknown[]> = 0 extends 1 & Fields
  ? Loose
  : [Fields] extends [Skipped]
    ? never
    : Key extends string
      ? [Extract<Fields, OptionsLike>] extends [never]
        ? HeadMembers<
            TextHead<Key>,
            Exclude<Fields, Skipped>,
            Defs,
            Maybe | MaybeIfTextHasDirective<Key> | MaybeIfSkipped<Fields>,
            On
          >
        : TextHead<Key> extends FieldHead<Key, Key>
          ? NamedMember<Key, Fields, Maybe, On>
          : Loose
      : Loose;

type MaybeIfSkipped<Fields> = Fields extends Skipped ? true : never;

/**
 * The member for `{ [Key]: Value }`, where `Value` is options. A choice of options, as in `flag ? first : second`,
 * gives one member with a choice of names and fields, since the key is there either way.
 */
export type NamedMember<Key, Value, Maybe, On> = Named &
  Member<
    Key,
    NameIn<Exclude<Value, Skipped>, Key>,
    FieldsIn<Exclude<Value, Skipped>>,
    [Maybe | MaybeIfSkipped<Value> | MaybeIfOptionsSkip<Value>] extends [never] ? false : true,
    On
  >;

/** The name of the field that the value under `Key` selects, or `string` if the compiler cannot tell. */
type NameIn<Value, Key> = Value extends OptionsLike
  ? OptionsHead<Value, Value["operation"]> extends { name: infer Name }
    ? Name
    : string
  : Key;

type FieldsIn<Value> = Value extends OptionsLike
  ? "fields" extends keyof Value
    ? Value["fields"]
    : []
  : Value;

/** The members for a head from head.ts: the field itself, or the fields inside a fragment. */
type HeadMembers<Head, Fields, Defs, Maybe, On extends unknown[]> =
  Head extends FieldHead<infer Key, infer Name>
    ? Member<Key, Name, Fields, [Maybe] extends [never] ? false : true, On>
    : Head extends { on: infer Type }
      ? Members<Fields, Defs, Maybe, [Type] extends [never] ? On : [Type, ...On]>
      : Head extends { spread: infer Name }
        ? SpreadMembers<Extract<Defs, { name: Name }>, Defs, Maybe, On>
        : Loose;

/** The members of the fragment definition `Def`, or `Loose` if no definition had the spread's name. */
type SpreadMembers<Def, Defs, Maybe, On extends unknown[]> = [Def] extends [never]
  ? Loose
  : Def extends { on: infer Type; fields: infer Fields }
    ? Members<Fields, Defs, Maybe | MaybeIf<IsUnion<Type>>, [Type, ...On]>
    : Loose;

/** Directives in text are not parsed, so any `@` is taken as a possible `@skip`. */
type MaybeIfTextHasDirective<Text> = Text extends `${string}@${string}` ? true : never;

type MaybeIfOptionsSkip<Options> = Options extends OptionsLike
  ?
      | MaybeIfTextHasDirective<Options["operation"]>
      | ("directives" extends keyof Options ? MaybeIfDirectivesSkip<Options["directives"]> : never)
  : never;

/** `true` if the directives have `include`, `skip` or `defer`, or names that the compiler cannot know. */
type MaybeIfDirectivesSkip<Directives> = Directives extends Skipped
  ? never
  : Directives extends readonly (infer Item)[]
    ? MaybeIfDirectivesSkip<Item>
    : MaybeIf<
        | IsWide<keyof Directives & string>
        | (keyof Directives & ("include" | "skip" | "defer") extends never ? never : true)
      >;

/**
 * The members of `Fields`, which are the fields of the member `Group`. `IsMerged` says that other members have the
 * same response key. In `[{ shop: ["id"] }, flag && { shop: ["city"] }]`, `shop` is always present but the second
 * entry may be skipped, so `city` is marked as possibly missing.
 */
export type InnerMembers<Group extends { maybe: boolean }, Fields, Defs, IsMerged> = Members<
  Fields,
  Defs,
  IsMerged extends true ? MaybeIf<Group["maybe"]> : never
>;

/** The union of the definitions in `config.fragments`, or `never` if there are none. */
export type DefsOf<Config> = Config extends { fragments: readonly (infer Def)[] } ? Def : never;
