// Works out at compile time which fields a `"*"` stands for. `../check/star.ts` does the same at run time.
import type { FieldHead, OptionsHead, PlainHead, TextHead } from "../../types/head.js";
import type { IsUnion, Loose, Member } from "../../types/members.js";
import type { Skipped } from "../../types/options.js";
import type { FieldsOf, SchemaTypes } from "./schema.js";

type PlainLeaves<Fields> = {
  [Name in keyof Fields]: "of" extends keyof Fields[Name]
    ? never
    : Fields[Name] extends { args: infer Args }
      ? Record<never, never> extends Args
        ? Name
        : never
      : Name;
}[keyof Fields];

type StarNames<Fields> = [PlainLeaves<Fields>] extends [never] ? "__typename" : PlainLeaves<Fields>;

type KeyOf<Head> = Head extends FieldHead<infer Key, unknown> ? Key : never;

/** The response keys that an entry may name or switch off. */
type KeysIn<Entry> = Entry extends string
  ? KeyOf<TextHead<Entry>>
  : Entry extends { operation: infer Operation extends string | { name: string } }
    ? KeyOf<OptionsHead<Entry, Operation>>
    : Entry extends { "~marker": unknown }
      ? never
      : Entry extends object
        ? string extends keyof Entry
          ? string
          : KeyOf<TextHead<keyof Entry & string>>
        : never;

/**
 * The keys that an entry is sure to name or switch off. A union of entries has none, and nor has `{ year?: false
 * }`.
 */
type CertainKeysIn<Entry> =
  true extends IsUnion<Entry>
    ? never
    : Entry extends string | { operation: string | { name: string } }
      ? true extends IsUnion<KeysIn<Entry>>
        ? never
        : KeysIn<Entry>
      : string extends keyof Entry
        ? never
        : Entry extends Required<Entry>
          ? KeysIn<Entry>
          : never;

/** The keys that other entries of the list are sure to name or switch off, and that `"*"` therefore skips. */
type KeysBesideStar<Entries> = {
  [Index in keyof Entries & `${number}`]: CertainKeysIn<Entries[Index]>;
}[keyof Entries & `${number}`];

/** The keys that an entry may keep out of the result. `flag && "year"` has none, since `"*"` gives `year` anyway. */
type MayLeaveOut<Entry> = Entry extends string
  ? PlainHead<Entry> extends FieldHead<unknown, unknown>
    ? never
    : KeysIn<Entry>
  : KeysIn<Entry>;

/** The plain names that an entry switches off, such as `year` in `{ year: false }`. */
export type SwitchedOff<Entry> = Entry extends
  | string
  | { operation: string | { name: string } }
  | { "~marker": unknown }
  ? never
  : Entry extends object
    ? {
        [Key in keyof Entry & string]: [Entry[Key]] extends [Skipped]
          ? PlainHead<Key> extends FieldHead<Key, Key>
            ? Key
            : never
          : never;
      }[keyof Entry & string]
    : never;

type EachMember<Name, Star extends Member, OptionalKeys> = Name extends unknown
  ? Member<Name, Name, [], Name extends OptionalKeys ? true : Star["maybe"], Star["on"]>
  : never;

/**
 * The members that the `"*"` member `Star` stands for on `Type`. `Star["fields"]` is the list that holds the
 * `"*"`.
 */
export type StarMembers<S extends SchemaTypes, Type, Star extends Member> =
  unknown extends FieldsOf<S, Type>
    ? Loose
    : EachMember<
        Exclude<StarNames<FieldsOf<S, Type>>, KeysBesideStar<Star["fields"]>>,
        Star,
        MayLeaveOut<Star["fields"][number & keyof Star["fields"]]>
      >;
