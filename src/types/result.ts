// Infers the result of options when there is no schema. Keys and nesting come from the options, and the types
// of leaves, lists and nullable fields from hints. `M` is always a union of members, as members.ts makes
// them.
import type { Hint } from "./hint.js";
import type { DefsOf, InnerMembers, IsUnion, Loose, Member, Members } from "./members.js";
import type { KeepsResult } from "./options.js";
import type { LooseResult } from "./response.js";
import type { RootMembers } from "./root-members.js";

// `Inferred` and `FieldResult` each start with a test of their members that does not change their result. Where the members
// depend on a user's type parameter, the compiler cannot decide that test, so it leaves the type unexpanded. The user's
// `.d.ts` file then says `Inferred<…>`, rather than spelling out every type inside.

/**
 * The type of the `data` that a builder's options ask for. With an adapter that lacks `keepsResult`, and so may
 * change the query in any way, this is `LooseResult`.
 */
export type Inferred<Roots, Config, Adapter> = [RootMembers<Roots, DefsOf<Config>>] extends [unknown]
  ? [Adapter] extends [KeepsResult]
    ? RootResult<Roots, Config>
    : LooseResult
  : never;

/**
 * The type of one field of a result. `Group` is the union of the members that have the field's response key.
 */
export type FieldResult<Group extends Member, Defs> = [
  GroupInnerMembers<Group, Defs, IsUnion<Group>>,
] extends [unknown]
  ? GroupResult<Group, Defs>
  : never;

type RootResult<Roots, Config> = ObjectResult<AtRoot<RootMembers<Roots, DefsOf<Config>>>, DefsOf<Config>>;

/** The result of a fragment's fields, on an object of its type. */
export type FragmentResult<Fields> = ObjectResult<BelowRoot<Members<Fields, never>>, never>;

/**
 * Drops the members' type conditions. The root has only one possible type, so every fragment there applies.
 */
type AtRoot<M> = M extends Member ? Member<M["key"], M["name"], M["fields"], M["maybe"], []> : M;

/**
 * Marks the members inside a type condition as possibly missing, since the object may be of another type. A
 * `"*"` becomes `Loose`, since only a schema can tell its keys.
 */
type BelowRoot<M> = M extends Member
  ? M["key"] extends "*"
    ? Loose
    : M["on"] extends []
      ? M
      : Member<M["key"], M["name"], M["fields"], true, []>
  : M;

/** Copies the keys into one object, so that hovers read well. */
export type Flatten<T> = { [Key in keyof T]: T[Key] } & {};

/** The response keys that are always in the result: `"id"` for the members of `["id", flag && "year"]`. */
export type SureKeys<M> = M extends { key: infer Key extends string; maybe: false } ? Key : never;
/** The response keys that may be missing: `"year"` for the members of `["id", flag && "year"]`. */
export type MaybeKeys<M> = Exclude<M extends { key: infer Key extends string } ? Key : never, SureKeys<M>>;
/** An index signature if the members include `Loose`, and otherwise `unknown`, which `&` ignores. */
export type UnknownKeys<M> = Loose extends M ? LooseResult : unknown;

/**
 * The object for a union of members: those of `["id", flag && "year"]` give
 * `{ id: unknown; year?: unknown }`.
 */
type ObjectResult<M, Defs> = Flatten<
  { [Key in SureKeys<M>]: FieldResult<Extract<M, Member<Key>>, Defs> } & {
    [Key in MaybeKeys<M>]?: FieldResult<Extract<M, Member<Key>>, Defs>;
  } & UnknownKeys<M>
>;

/** The value for the members that share a response key. A hint on any member applies to the merged field. */
type GroupResult<Group extends Member, Defs> = ApplyHint<
  [Extract<Group["fields"], Hint>] extends [never] ? [] : Extract<Group["fields"], Hint>,
  BelowRoot<GroupInnerMembers<Group, Defs, IsUnion<Group>>>,
  Defs
>;

/** The members one level down, gathered from every member of `Group`. */
type GroupInnerMembers<Group extends Member, Defs, IsMerged> = Group extends unknown
  ? InnerMembers<Group, FieldsInHint<Group["fields"]>, Defs, IsMerged>
  : never;

/** The fields inside list and optional hints: `types.list(["id"])` gives `["id"]`. Other hints give `[]`. */
type FieldsInHint<Fields> =
  Fields extends Hint<infer H>
    ? H extends { list: infer F } | { optional: infer F }
      ? FieldsInHint<F>
      : []
    : Fields;

/**
 * The type that the hint `Fields` describes, around the object for the members `M`: `types.list(["id"])`
 * gives `{ id: unknown }[]`. A leaf with no hint is `unknown`.
 */
type ApplyHint<Fields, M, Defs> =
  Fields extends Hint<infer H>
    ? H extends { leaf: infer T }
      ? T
      : H extends { list: infer F }
        ? ApplyHint<F, M, Defs>[]
        : H extends { optional: infer F }
          ? ApplyHint<F, M, Defs> | null
          : H extends { union: infer Branches }
            ? {
                [Type in keyof Branches]: ObjectResult<M | BranchMembers<Type, Branches[Type], Defs>, Defs>;
              }[keyof Branches]
            : unknown
    : [M] extends [never]
      ? unknown
      : ObjectResult<M, Defs>;

/** The members of one branch of `types.union`: its fields, and a `__typename` that is the branch's name. */
type BranchMembers<Type, Fields, Defs> =
  Member<"__typename", "__typename", Hint<{ leaf: Type }>, false, []> | BelowRoot<Members<Fields, Defs>>;
