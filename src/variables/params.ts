// Variables whose values come later.
import { at, fail, type Place, quote, start } from "../errors/place.js";
import { append } from "../language/collect.js";
import { printType } from "../language/printer.js";
import { mark, markerKind, type Param } from "../values/markers.js";
import type { Declaration } from "./declaration.js";

/** A param at run time. It brings its own rule, so a bundle that never calls `param` does without that. */
export interface ParamMarker {
  readonly type: string | undefined;
  /** Makes the params of each name one variable. Returns all the variables, with those first, so that they keep their names. */
  readonly unify: (variables: readonly Declaration[]) => readonly Declaration[];
}

export function isParam(value: unknown): value is ParamMarker {
  return typeof value === "object" && markerKind(value) === "param";
}

/** Each `!` that either has. `undefined` if they differ in more than that. */
function stricter(first: string, second: string): string | undefined {
  const [ours, theirs] = [first, second].map((type) => type.match(/[[\]]!?|\w+!?/g) ?? []);
  if (first.replaceAll("!", "") !== second.replaceAll("!", "")) return undefined;
  return ours.map((piece, index) => (piece.endsWith("!") ? piece : theirs[index])).join("");
}

function unify(variables: readonly Declaration[]): readonly Declaration[] {
  const params = variables.filter(({ value }) => isParam(value));
  const byName = new Map<string, Declaration[]>();
  for (const each of params) append(byName, each.written, each);
  for (const [name, uses] of byName) {
    const [first] = uses;
    for (const use of uses) {
      const type = stricter(first.type, use.type);
      if (!type || printType({ ...use, type: "" }) !== printType({ ...first, type: "" })) {
        const types = `${quote(printType(first))} and as ${quote(printType(use))}`;
        fail(use.place, "INVALID_VARIABLE", `the param ${quote(name)} is declared as ${types}. Rename one.`);
      }
      first.type = type;
    }
    for (const use of uses) Object.assign(use, { type: first.type, value: first.value, root: first.root });
  }
  return [...params, ...variables.filter(({ value }) => !isParam(value))];
}

/** Refuses to send the payload at `place`. */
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
