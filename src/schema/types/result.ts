// The result of options against a schema. It reads the same members as the result with no schema.
import type { DefsOf, InnerMembers, IsUnion, Member, Members } from "../../types/members.js";
import type { LooseResult } from "../../types/payload.js";
import type { Flatten, KnownEntry, KnownList, MaybeKeys, Others, SureKeys } from "../../types/result.js";
import type { RootMembers } from "../../types/roots.js";
import type { FieldOf, FieldsOf, Known, Possible, SchemaTypes } from "./schema.js";
import type { StarMembers } from "./star.js";

/** This and `SchemaFieldResult` have one branch twice, for the reason that `Inferred` has. */
export type SchemaResult<S extends SchemaTypes, Type, Roots, Config> = [Roots] extends [KnownEntry]
  ? RootResult<S, Type, Roots, Config>
  : RootResult<S, Type, Roots, Config>;

type RootResult<S extends SchemaTypes, Type, Roots, Config> = Variants<
  S,
  Type,
  RootMembers<Roots, DefsOf<Config>>,
  DefsOf<Config>
>;

export type SchemaFragmentResult<S extends SchemaTypes, Type, Fields> = Variants<
  S,
  Type,
  Members<Fields, never>,
  never
>;

/** One shape for each object type. Types that get the same members share a shape, as they are the same instantiation. */
type Variants<S extends SchemaTypes, Type, M, Defs, Concrete = Possible<S, Type>> = Concrete extends unknown
  ? Shape<S, Resolve<S, Type, Concrete, Expand<S, Type, M>>, Defs>
  : never;

type Expand<S extends SchemaTypes, Type, M> =
  M extends Member<"*"> ? StarMembers<S, M["on"] extends [] ? Type : Innermost<M["on"]>, M> : M;

/** Keeps the members that apply to `Concrete`, with the field's definition in place of the name, and the type that it was selected on. */
type Resolve<S extends SchemaTypes, Type, Concrete, M> = M extends Member
  ? M["on"] extends []
    ? Member<M["key"], Definition<S, Type, Concrete, M["name"]>, M["fields"], M["maybe"], Type>
    : Meets<S, Concrete, M["on"]> extends infer Answer
      ? Answer extends false
        ? never
        : Member<
            M["key"],
            Definition<S, Innermost<M["on"]>, Concrete, M["name"]>,
            M["fields"],
            Answer extends true ? M["maybe"] : true,
            Innermost<M["on"]>
          >
      : never
  : M;

type Innermost<On> = On extends [infer Type, ...unknown[]] ? Type : never;

type Meets<S extends SchemaTypes, Concrete, On> = On extends [infer Type, ...infer Outer]
  ? string extends Type
    ? "maybe"
    : Concrete extends Possible<S, Type>
      ? Meets<S, Concrete, Outer>
      : false
  : true;

type Definition<S extends SchemaTypes, Type, Concrete, Name> = Name extends "__typename"
  ? { type: Concrete }
  : FieldOf<S, Type, Name> extends Known
    ? FieldOf<S, Type, Name>
    : { type: unknown };

type Shape<S extends SchemaTypes, M, Defs> = Documented<S, M, Defs, Sources<S, M>, SureKeys<M>, MaybeKeys<M>>;

/** The definitions of the fields of the types that the members were selected on, and any other key. */
type Sources<S extends SchemaTypes, M> = (
  M extends Resolved
    ? (fields: FieldsOf<S, M["on"]>) => void
    : never
) extends (fields: infer All) => void
  ? All & LooseResult
  : LooseResult;

/** Keys that are picked from `Source` keep their descriptions and deprecations in an editor. */
type Documented<
  S extends SchemaTypes,
  M,
  Defs,
  Source,
  Sure extends keyof Source,
  Maybe extends keyof Source,
> = Flatten<
  { [Key in Sure]: From<Source, SchemaFieldResult<S, Extract<M, { key: Key }>, Defs>> } & {
    [Key in Maybe]?: From<Source, SchemaFieldResult<S, Extract<M, { key: Key }>, Defs>>;
  } & Others<M>
>;

/** The compiler follows a key back to `Source` only if the value mentions it. */
type From<_Source, T> = T;

export type SchemaFieldResult<S extends SchemaTypes, Group, Defs> = [Group] extends [{ fields: KnownList }]
  ? Value<S, Group, Defs>
  : Value<S, Group, Defs>;

type Resolved = Member<string, unknown>;

type Value<S extends SchemaTypes, Group, Defs> = [Group] extends [infer G extends Resolved]
  ? FieldValue<S, G["name"], Inner<G, Defs, IsUnion<G>>, Defs>
  : never;

type Inner<Group extends Resolved, Defs, IsMerged> = Group extends unknown
  ? InnerMembers<Group, Group["fields"], Defs, IsMerged>
  : never;

type FieldValue<S extends SchemaTypes, Field, M, Defs> = Field extends { type: infer T; of: infer Of }
  ? Wrap<T, [M] extends [never] ? unknown : Variants<S, Of, M, Defs>>
  : Field extends { type: infer T }
    ? T
    : never;

/** Puts `Object` inside the same lists and nulls as the type's name. */
type Wrap<T, Object> = T extends null ? null : T extends (infer Item)[] ? Wrap<Item, Object>[] : Object;
