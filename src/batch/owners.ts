// Works out whose the errors and values of a shared answer are. A path is not proof: a resolver that
// rethrows an upstream error keeps the upstream's path, and some servers ignore aliases altogether.

import { append } from "../language/collect.js";
import type { GqlError } from "../types/response.js";
import { type Dictionary, isArray, isObject } from "../values/objects.js";
import type { Keys } from "./merge.js";
import type { Part } from "./part.js";
import { rootFields } from "./root-fields.js";

export interface Member {
  readonly part: Part;
  readonly keys: Keys;
}

/** A root field of the merged request. */
export interface Root {
  /** The index of the member that asked for it. */
  readonly member: number;
  /** Its key in that member's own text. */
  readonly key: string;
  /** Its key in the merged text. */
  readonly alias: string;
  readonly name: string;
  readonly isDue: boolean;
}

type Path = readonly (string | number)[];

export interface Owners {
  /** The root at which an error's path starts. */
  rootOf(error: GqlError): Root | undefined;
  /** Whether another member's root could be what the first step of such a path means. */
  hasNamesake(root: Root): boolean;
  /** The other members that an error at `root` may really be about. */
  suspects(root: Root, path: Path): number[];
  /** The members whose values a server that ignores aliases has lost or overwritten. */
  mixedUp(): Set<number>;
}

/** The part of `path` that leads to a null in `value`, which is what an error leaves behind. */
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

function hasNull(value: unknown, path: Path, except: ReadonlySet<string>): boolean {
  if (value === null) return !except.has(path.join("."));
  if (!isObject(value) && !isArray(value)) return false;
  return Object.entries(value).some(([step, inner]) => hasNull(inner, [...path, step], except));
}

export function findOwners(
  members: readonly Member[],
  data: Dictionary,
  errors: readonly GqlError[],
  isWary: boolean,
): Owners {
  const roots: Root[] = members.flatMap(({ part, keys }, member) =>
    rootFields(part).map((field) => ({ ...field, member, alias: keys.get(field.key) as string })),
  );
  const byAlias = new Map<unknown, Root>(roots.map((root) => [root.alias, root]));
  const explained = new Set<string>();
  for (const error of errors) {
    const path = isArray(error?.path) && pathToNull(data, error.path);
    if (path) explained.add(path.join("."));
  }

  const byName = new Map<string, Root[]>();
  for (const root of roots) for (const name of new Set([root.name, root.key])) append(byName, name, root);
  const namesakes = ({ alias, member }: Root): Root[] =>
    byName.get(alias)?.filter((other) => other.member !== member) ?? [];

  /** The names of the fields that an error's path goes through, as `rows.secret` for `rows_2.7.secret`. */
  const fieldsOn = ({ name }: Root, path: Path): string =>
    [name, ...path.slice(1).filter((step) => typeof step === "string")].join(".");
  // An error under a made-up key shows that the server gives true paths for that field, and no upstream's.
  const withTruePaths = new Set<string>();
  for (const { path } of errors.filter((error) => isArray(error?.path))) {
    const root = byAlias.get(path?.[0]);
    if (path && root && root.alias !== root.key) withTruePaths.add(fieldsOn(root, path));
  }

  let withNulls: Root[] | undefined;
  function rivals(root: Root, path: Path): Root[] {
    // Only the server that was asked knows a key that the merge made up.
    if (root.alias !== root.key) return [];
    if (pathToNull(data, path)) {
      // By the spec it is this root's, though a gateway may have meant a namesake with a null in the same place.
      if (!isWary || withTruePaths.has(fieldsOn(root, path))) return [];
      return namesakes(root).filter(({ alias }) => {
        const found = pathToNull(data, [alias, ...path.slice(1)]);
        return found && !explained.has(found.join("."));
      });
    }
    // Nothing failed where the path points, so it may be another server's, and about any null.
    withNulls ??= roots.filter(({ alias }) => hasNull(data[alias], [alias], explained));
    return withNulls.filter(({ member }) => member !== root.member);
  }

  return {
    rootOf: (error) => (isArray(error?.path) ? byAlias.get(error.path[0]) : undefined),
    hasNamesake: (root) => namesakes(root).length > 0,
    suspects: (root, path) => [...new Set(rivals(root, path).map(({ member }) => member))],
    mixedUp() {
      const found = new Set<number>();
      for (const { member, alias, name, isDue } of roots) {
        if (!isDue || Object.hasOwn(data, alias) || !Object.hasOwn(data, name)) continue;
        found.add(member).add(byAlias.get(name)?.member ?? member);
      }
      return found;
    },
  };
}
