// Works out which payload each error of a merged response belongs to. An error's path is not proof: a resolver that
// rethrows an upstream server's error keeps the upstream path, and some servers ignore aliases altogether.

import { append } from "../language/collect.js";
import type { GqlError } from "../types/response.js";
import { type Dictionary, isArray, isObject } from "../values/objects.js";
import type { Keys } from "./merge.js";
import type { Part } from "./part.js";
import { rootFields } from "./root-fields.js";

/** One payload of a merged request, with the keys that its roots have in that request. */
export interface Member {
  readonly part: Part;
  /** Maps each root key as the payload wrote it to its key in the merged request. */
  readonly keys: Keys;
}

/** A root field of the merged request. */
export interface Root {
  /** The index of the member that asked for the field. */
  readonly member: number;
  /** The field's response key in that member's own text. */
  readonly key: string;
  /** The field's response key in the merged text. */
  readonly alias: string;
  readonly name: string;
  /** Whether the response must hold the field. */
  readonly isExpected: boolean;
}

type Path = readonly (string | number)[];

/**
 * The start of `path` up to the first null in `value`, or `undefined` if there is none. A failed field leaves a
 * null there.
 */
function pathToNull(value: unknown, path: Path): Path | undefined {
  let current = value;
  for (const [index, step] of path.entries()) {
    if (typeof current !== "object" || (typeof step !== "string" && typeof step !== "number"))
      return undefined;
    current = (current as Dictionary)[step];
    if (current === null) return path.slice(0, index + 1);
  }
  return undefined;
}

/** Whether `value`, which stands at `path`, holds a null at any path that is not in `except`. */
function hasNull(value: unknown, path: Path, except: ReadonlySet<string>): boolean {
  if (value === null) return !except.has(path.join("."));
  if (!isObject(value) && !isArray(value)) return false;
  return Object.entries(value).some(([step, inner]) => hasNull(inner, [...path, step], except));
}

/** The names of the fields that an error's path goes through, as `rows.secret` for `rows_2.7.secret`. */
function fieldPathOf({ name }: Root, path: Path): string {
  return [name, ...path.slice(1).filter((step) => typeof step === "string")].join(".");
}

/** Answers questions about the errors of one response. `canAskAgain` is explained at `splitResponse`. */
export class Owners {
  private readonly roots: readonly Root[];
  private readonly byAlias: ReadonlyMap<unknown, Root>;
  private readonly byName = new Map<string, Root[]>();
  /** The paths of the nulls that some error accounts for. */
  private readonly explainedNulls = new Set<string>();
  /**
   * Only the server that was asked knows an alias that merging made up. So an error under such an alias shows that
   * paths through those fields are the server's own, and not an upstream server's.
   */
  private readonly trustedFieldPaths = new Set<string>();
  private rootsWithNulls: readonly Root[] | undefined;

  constructor(
    members: readonly Member[],
    private readonly data: Dictionary,
    errors: readonly GqlError[],
    private readonly canAskAgain: boolean,
  ) {
    this.roots = members.flatMap(({ part, keys }, member) =>
      rootFields(part).map((field) => ({ ...field, member, alias: keys.get(field.key) as string })),
    );
    this.byAlias = new Map(this.roots.map((root) => [root.alias, root]));
    for (const root of this.roots)
      for (const name of new Set([root.name, root.key])) append(this.byName, name, root);
    for (const error of errors) {
      if (!isArray(error?.path)) continue;
      const nullPath = pathToNull(data, error.path);
      if (nullPath) this.explainedNulls.add(nullPath.join("."));
      const root = this.rootOf(error);
      if (root && root.alias !== root.key) this.trustedFieldPaths.add(fieldPathOf(root, error.path));
    }
  }

  /** The root at which an error's path starts. */
  rootOf(error: GqlError): Root | undefined {
    return isArray(error?.path) ? this.byAlias.get(error.path[0]) : undefined;
  }

  /**
   * Whether a path that starts at `root` could mean a root of another member: `["book"]` could also mean
   * `book_2: book`.
   */
  isPathAmbiguous(root: Root): boolean {
    return this.sameNamedRoots(root).length > 0;
  }

  /** The indexes of the other members that an error at `root` may really be about. */
  otherPossibleMembers(root: Root, path: Path): number[] {
    return [...new Set(this.otherPossibleRoots(root, path).map(({ member }) => member))];
  }

  /** The indexes of the members whose values were lost or overwritten because the server ignored an alias. */
  membersWithIgnoredAliases(): Set<number> {
    const found = new Set<number>();
    for (const { member, alias, name, isExpected } of this.roots) {
      if (!isExpected || Object.hasOwn(this.data, alias) || !Object.hasOwn(this.data, name)) continue;
      found.add(member).add(this.byAlias.get(name)?.member ?? member);
    }
    return found;
  }

  /** The roots of other members whose field name or written key is this root's key in the merged text. */
  private sameNamedRoots({ alias, member }: Root): Root[] {
    return this.byName.get(alias)?.filter((other) => other.member !== member) ?? [];
  }

  private otherPossibleRoots(root: Root, path: Path): Root[] {
    const { data, explainedNulls } = this;
    // A path that starts with an alias which merging made up cannot have come from an upstream server.
    if (root.alias !== root.key) return [];
    if (pathToNull(data, path)) {
      // The path leads to a null, so by the spec the error is this root's. But a gateway may have meant another
      // member's root of the same name, if that has an unexplained null in the same place.
      if (!this.canAskAgain || this.trustedFieldPaths.has(fieldPathOf(root, path))) return [];
      return this.sameNamedRoots(root).filter(({ alias }) => {
        const found = pathToNull(data, [alias, ...path.slice(1)]);
        return found && !explainedNulls.has(found.join("."));
      });
    }
    // The path leads to no null, so it may be an upstream server's path, and the error may be about any unexplained
    // null.
    this.rootsWithNulls ??= this.roots.filter(({ alias }) => hasNull(data[alias], [alias], explainedNulls));
    return this.rootsWithNulls.filter(({ member }) => member !== root.member);
  }
}
