// The type of an operation's result, given a schema. As with no schema, the options are first flattened to a union
// of `Member`s, one for each selected field. Throughout, `M` is such a union, `Defs` is the definitions in
// `config.fragments`, and `Concrete` is one object type that a value may have.
import type { DefsOf, InnerMembers, IsUnion, Member, Members } from "../../types/members.js";
import type { LooseResult } from "../../types/payload.js";
import type { Flatten, MaybeKeys, SureKeys, UnknownKeys } from "../../types/result.js";
import type { RootMembers } from "../../types/root-members.js";
import type { FieldOf, FieldsOf, KnownField, PossibleTypes, SchemaTypes } from "./schema.js";
import type { StarMembers } from "./star.js";

/** The type of `data` for the options of a generated builder. */
export type SchemaResult<S extends SchemaTypes, Type, Roots, Config> = [
  RootMembers<Roots, DefsOf<Config>>,
] extends [unknown]
  ? // The condition always holds, but stays unresolved while the members depend on a type parameter. That
    // keeps the compiler from unfolding the result, and lets a program's declarations refer to this type by name.
    RootResult<S, Type, Roots, Config>
  : never;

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

/**
 * A union of one result shape for each object type of `Type`. Object types with the same members give a single
 * shape, because the compiler reuses the instantiation.
 */
type Variants<
  S extends SchemaTypes,
  Type,
  M,
  Defs,
  Concrete = PossibleTypes<S, Type>,
> = Concrete extends unknown ? Shape<S, Resolve<S, Type, Concrete, ExpandStars<S, Type, M>>, Defs> : never;

type ExpandStars<S extends SchemaTypes, Type, M> =
  M extends Member<"*"> ? StarMembers<S, M["on"] extends [] ? Type : Innermost<M["on"]>, M> : M;

/**
 * Keeps the members that apply to `Concrete`. In each kept member, `name` becomes the field's definition, and `on`
 * becomes the name of the type on which the field was selected.
 */
type Resolve<S extends SchemaTypes, Type, Concrete, M> = M extends Member
  ? M["on"] extends []
    ? Member<M["key"], Definition<S, Type, Concrete, M["name"]>, M["fields"], M["maybe"], Type>
    : MeetsConditions<S, Concrete, M["on"]> extends infer Answer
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

/** Whether `Concrete` meets every type condition in `On`. `"maybe"` if a condition is only known as `string`. */
type MeetsConditions<S extends SchemaTypes, Concrete, On> = On extends [infer Type, ...infer Outer]
  ? string extends Type
    ? "maybe"
    : Concrete extends PossibleTypes<S, Type>
      ? MeetsConditions<S, Concrete, Outer>
      : false
  : true;

type Definition<S extends SchemaTypes, Type, Concrete, Name> = Name extends "__typename"
  ? { type: Concrete }
  : FieldOf<S, Type, Name> extends KnownField
    ? FieldOf<S, Type, Name>
    : { type: unknown };

type Shape<S extends SchemaTypes, M, Defs> = Documented<
  S,
  M,
  Defs,
  FieldDefinitions<S, M>,
  SureKeys<M>,
  MaybeKeys<M>
>;

/**
 * The intersection of the fields of every type on which a member was selected. `LooseResult` adds all other keys,
 * such as aliases. Inferring from a parameter is what turns the union into an intersection.
 */
type FieldDefinitions<S extends SchemaTypes, M> = (
  M extends ResolvedMember
    ? (fields: FieldsOf<S, M["on"]>) => void
    : never
) extends (fields: infer All) => void
  ? All & LooseResult
  : LooseResult;

/** The result object. Its keys are picked from `Source`, so an editor shows their descriptions and deprecations. */
type Documented<
  S extends SchemaTypes,
  M,
  Defs,
  Source,
  Sure extends keyof Source,
  Maybe extends keyof Source,
> = Flatten<
  { [Key in Sure]: LinkedTo<Source, SchemaFieldResult<S, Extract<M, { key: Key }>, Defs>> } & {
    [Key in Maybe]?: LinkedTo<Source, SchemaFieldResult<S, Extract<M, { key: Key }>, Defs>>;
  } & UnknownKeys<M>
>;

/** Is `T`. The compiler links a key to its documentation in `Source` only if the value's type mentions `Source`. */
type LinkedTo<_Source, T> = T;

/**
 * The type of one response key in a generated builder's result. `Group` is the members that share the key.
 * The condition always holds, as in `SchemaResult`.
 */
export type SchemaFieldResult<S extends SchemaTypes, Group, Defs> = [
  GroupMembers<Group, Defs, IsUnion<Group>>,
] extends [unknown]
  ? GroupValue<S, Group, Defs>
  : never;

type ResolvedMember = Member<string, unknown>;

type GroupValue<S extends SchemaTypes, Group, Defs> = [Group] extends [infer G extends ResolvedMember]
  ? FieldValue<S, G["name"], GroupMembers<G, Defs, IsUnion<G>>, Defs>
  : never;

type GroupMembers<Group, Defs, IsMerged> = Group extends ResolvedMember
  ? InnerMembers<Group, Group["fields"], Defs, IsMerged>
  : never;

type FieldValue<S extends SchemaTypes, Field, M, Defs> = Field extends { type: infer T; of: infer Of }
  ? Wrap<T, [M] extends [never] ? unknown : Variants<S, Of, M, Defs>>
  : Field extends { type: infer T }
    ? T
    : never;

/** Puts `Object` in place of the type's name in `T`: `"Book"[] | null` gives `Object[] | null`. */
type Wrap<T, Object> = T extends null ? null : T extends (infer Item)[] ? Wrap<Item, Object>[] : Object;
