// `param()`: a variable whose value is given later, to the function that `gqlPrepare` returns.
import { at, fail, type Place, quote, start } from "../errors/place.js";
import { printTypeAndDefault } from "../language/printer.js";
import { mark, markerKind, type Param } from "../values/markers.js";
import type { Declaration } from "./declaration.js";
import { redeclare, type VariableLists } from "./lists.js";

/** What `param()` returns at run time. */
export interface ParamMarker {
  readonly type: string | undefined;
  /**
   * The function `unify` below. `settle` reaches it through the marker, so a bundle that never calls `param` leaves
   * it out.
   */
  readonly unify: <T extends VariableLists>(lists: T) => T;
  /** Set by a schema's builder if the param's type holds a custom scalar. `gqlPrepare` calls it on each value. */
  readonly serialize?: (place: Place, value: unknown) => unknown;
}

export function isParam(value: unknown): value is ParamMarker {
  return typeof value === "object" && markerKind(value) === "param";
}

/**
 * The type that has every `!` of either type: `[ID!]` and `[ID]!` give `[ID!]!`. `undefined` if the types differ in
 * more than `!`.
 */
export function stricterType(first: string, second: string): string | undefined {
  const [firstPieces, secondPieces] = [first, second].map((type) => type.match(/[[\]]!?|\w+!?/g) ?? []);
  if (first.replaceAll("!", "") !== second.replaceAll("!", "")) return undefined;
  return firstPieces.map((piece, index) => (piece.endsWith("!") ? piece : secondPieces[index])).join("");
}

export function holdsParam({ value }: Declaration): boolean {
  return isParam(value);
}

/**
 * Gives all params with one name the same declaration, with the strictest of their types, so that they are merged.
 * Params also move to the front of `variables`: the caller supplies their values by name, so a param must keep its
 * name when an ordinary variable has that name too.
 */
function unify<T extends VariableLists>(given: T): T {
  const byName = new Map<string, Declaration>();
  for (const use of given.variables.filter(holdsParam)) {
    const first = byName.get(use.name) ?? use;
    const type = stricterType(first.type, use.type);
    if (!type || printTypeAndDefault({ ...use, type: "" }) !== printTypeAndDefault({ ...first, type: "" })) {
      const types = `${quote(printTypeAndDefault(first))} and as ${quote(printTypeAndDefault(use))}`;
      fail(
        use.place,
        "INVALID_VARIABLE",
        `the param ${quote(use.name)} is declared as ${types}. Rename one.`,
      );
    }
    byName.set(use.name, { ...first, type });
  }
  const lists = redeclare(given, (each) =>
    holdsParam(each) ? { ...(byName.get(each.name) as Declaration) } : each,
  );
  const params = lists.variables.filter(holdsParam);
  const variables = [...params, ...lists.variables.filter((each) => !holdsParam(each))];
  return { ...lists, variables };
}

/** Throws because the payload at `place` is about to be sent while its param `name` has no value. */
export function refuseParam(place: Place, name: string): never {
  const remedy = "Pass the payload to gqlPrepare, and call the result with the values.";
  fail(
    at(at(place, "variables"), name),
    "INVALID_VARIABLE",
    `the param ${quote(name)} has no value. ${remedy}`,
  );
}

/**
 * A variable whose value comes later, for `gqlPrepare`. `T` is its TypeScript type, and `type` its GraphQL one.
 * Generated builders need neither.
 *
 * @example
 * gqlPrepare(gqlQuery({ operation: "book", variables: { id: param<number>("Int!") }, fields: ["title"] }));
 */
export function param<T = unknown>(type: `${string}!`): Param<T, true>;
export function param<T = unknown>(type: `${string}!${"" | " "}=${string}`): Param<T, false>;
export function param<T = unknown>(type?: string): Param<T | null, false>;
export function param(type?: string): Param {
  const toJSON = (name = ""): never => refuseParam(start("payload"), name);
  return mark("param", { type, unify, toJSON });
}
