// The result of options against a schema. It reads the same members as the result with no schema.
import type { DefsOf, InnerMembers, IsUnion, Member } from "../../types/members.js";
import type { Flatten, MaybeKeys, Others, SureKeys } from "../../types/result.js";
import type { RootMembers } from "../../types/roots.js";
import type { FieldOf, Known, Possible, SchemaTypes } from "./schema.js";

export type SchemaResult<S extends SchemaTypes, Type, Roots, Config> = Variants<
  S,
  Type,
  RootMembers<Roots, DefsOf<Config>>,
  DefsOf<Config>
>;

/** One shape for each object type. Types that get the same members share a shape, as they are the same instantiation. */
type Variants<S extends SchemaTypes, Type, M, Defs, Concrete = Possible<S, Type>> = Concrete extends unknown
  ? Shape<S, Resolve<S, Type, Concrete, M>, Defs>
  : never;

/** Keeps the members that apply to `Concrete`, with the field's definition in place of the name. */
type Resolve<S extends SchemaTypes, Type, Concrete, M> = M extends Member
  ? M["on"] extends []
    ? Member<M["key"], Definition<S, Type, Concrete, M["name"]>, M["fields"], M["maybe"], []>
    : Meets<S, Concrete, M["on"]> extends infer Answer
      ? Answer extends false
        ? never
        : Member<
            M["key"],
            Definition<S, Innermost<M["on"]>, Concrete, M["name"]>,
            M["fields"],
            Answer extends true ? M["maybe"] : true,
            []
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

type Shape<S extends SchemaTypes, M, Defs> = Flatten<
  { [Key in SureKeys<M>]: Value<S, Extract<M, { key: Key }>, Defs> } & {
    [Key in MaybeKeys<M>]?: Value<S, Extract<M, { key: Key }>, Defs>;
  } & Others<M>
>;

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
