// The result of options with no schema: keys and nesting from the options, and the rest from hints.
import type { Hint } from "./hint.js";
import type { DefsOf, InnerMembers, IsUnion, Loose, Member, Members } from "./members.js";
import type { Skipped } from "./options.js";
import type { LooseResult } from "./payload.js";
import type { RootMembers } from "./roots.js";

// `Inferred` and `FieldResult` give the same either way. But while they hold a type parameter the compiler takes
// neither branch, and a program's declarations can then name them rather than spell out all that is inside.

/** It cannot be told whether a type parameter is one of these. */
export type KnownEntry = string | object | Skipped;

/** Nor whether a list that holds one is. */
export type KnownList = Skipped | readonly KnownEntry[];

/** An adapter may reshape anything, so its result is loose. */
export type Inferred<Roots, Config, Adapter> = [Roots, Adapter] extends [KnownEntry, null | undefined]
  ? RootResult<Roots, Config>
  : [Adapter] extends [null | undefined]
    ? RootResult<Roots, Config>
    : LooseResult;

export type FieldResult<Group extends Member, Defs> = [Group] extends [{ fields: KnownList }]
  ? Value<Group, Defs>
  : Value<Group, Defs>;

type RootResult<Roots, Config> = Shape<Unconditional<RootMembers<Roots, DefsOf<Config>>>, DefsOf<Config>>;

/** The result of a fragment's fields, on an object of its type. */
export type FragmentResult<Fields> = Shape<Conditional<Members<Fields, never>>, never>;

/** At the root there is one possible type, so every fragment applies. */
type Unconditional<M> = M extends Member ? Member<M["key"], M["name"], M["fields"], M["maybe"], []> : M;

/** Below the root, a fragment's type may not be the object's. Only a schema's types know the keys of a `"*"`. */
type Conditional<M> = M extends Member
  ? M["key"] extends "*"
    ? Loose
    : M["on"] extends []
      ? M
      : Member<M["key"], M["name"], M["fields"], true, []>
  : M;

/** Copies the keys into one object, so that hovers read well. */
export type Flatten<T> = { [Key in keyof T]: T[Key] } & {};

export type SureKeys<M> = M extends { key: infer Key extends string; maybe: false } ? Key : never;
export type MaybeKeys<M> = Exclude<M extends { key: infer Key extends string } ? Key : never, SureKeys<M>>;
export type Others<M> = Loose extends M ? LooseResult : unknown;

type Shape<M, Defs> = Flatten<
  { [Key in SureKeys<M>]: FieldResult<Extract<M, Member<Key>>, Defs> } & {
    [Key in MaybeKeys<M>]?: FieldResult<Extract<M, Member<Key>>, Defs>;
  } & Others<M>
>;

/** `Group` is every member with one key. A hint on any of them speaks for all. */
type Value<Group extends Member, Defs> = Wrap<
  [Extract<Group["fields"], Hint>] extends [never] ? [] : Extract<Group["fields"], Hint>,
  Conditional<Inner<Group, Defs, IsUnion<Group>>>,
  Defs
>;

type Inner<Group extends Member, Defs, IsMerged> = Group extends unknown
  ? InnerMembers<Group, Unwrap<Group["fields"]>, Defs, IsMerged>
  : never;

type Unwrap<Fields> =
  Fields extends Hint<infer H>
    ? H extends { list: infer F } | { optional: infer F }
      ? Unwrap<F>
      : []
    : Fields;

type Wrap<Fields, M, Defs> =
  Fields extends Hint<infer H>
    ? H extends { leaf: infer T }
      ? T
      : H extends { list: infer F }
        ? Wrap<F, M, Defs>[]
        : H extends { optional: infer F }
          ? Wrap<F, M, Defs> | null
          : H extends { union: infer Branches }
            ? {
                [Type in keyof Branches]: Shape<M | Branch<Type, Branches[Type], Defs>, Defs>;
              }[keyof Branches]
            : unknown
    : [M] extends [never]
      ? unknown
      : Shape<M, Defs>;

type Branch<Type, Fields, Defs> =
  Member<"__typename", "__typename", Hint<{ leaf: Type }>, false, []> | Conditional<Members<Fields, Defs>>;
