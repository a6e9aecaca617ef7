// Reads and replaces what a field's arguments hold at a path, through input objects and variables alike.
import { type Place, start } from "../../errors/place.js";
import type { Argument, Field, Value } from "../../language/nodes.js";
import { toData } from "../../values/data.js";
import { readLiteral } from "../../values/literals.js";
import { isObject } from "../../values/objects.js";
import { type Declaration, declaration } from "../../variables/declaration.js";
import { type Path, valueAt } from "../paths.js";
import { SIZES } from "../words.js";

type HasArguments = Pick<Field, "args">;

/** The value that the server will see, with variables and their defaults filled in. */
function plainValue(value: Value | undefined): unknown {
  if (value?.kind === "object")
    return Object.fromEntries(value.fields.map((each) => [each.name, plainValue(each.value)]));
  if (value?.kind === "list") return value.items.map(plainValue);
  if (value?.kind !== "variable")
    return (
      value &&
      toData(start("paginate payload"), value, { variable: () => undefined, enum: String, digits: Number })
    );
  const { value: given, defaultValue } = value as Declaration;
  return given === undefined ? plainValue(defaultValue) : given;
}

export function argumentAt({ args }: HasArguments, [name, ...rest]: Path): unknown {
  return valueAt(plainValue(args.find((each) => each.name === name)?.value), rest);
}

/** Whether the query names the argument, even with a variable that has no value. */
export function hasArgument(field: HasArguments, path: Path): boolean {
  if (path.length === 1) return field.args.some(({ name }) => name === path[0]);
  const holder = argumentAt(field, path.slice(0, -1));
  return isObject(holder) && Object.hasOwn(holder, path[path.length - 1]);
}

/** The argument that holds a page's size by a usual name, in the first of `holders` that has one. */
export function sizeIn(field: HasArguments, holders: readonly Path[]): Path | undefined {
  return holders
    .flatMap((holder) => SIZES.map((name) => [...holder, name]))
    .find((path) => typeof argumentAt(field, path) === "number");
}

/** Returns a changed copy, since `data` may be the caller's own variable. */
function replaceInData(data: unknown, [name, ...rest]: Path, value: unknown): unknown {
  if (name === undefined) return value;
  const copy = { ...(isObject(data) ? data : {}), [name]: replaceInData(valueAt(data, [name]), rest, value) };
  if (copy[name] === undefined) delete copy[name];
  return copy;
}

function replaceInValue(place: Place, given: Value | undefined, path: Path, value: unknown): Value {
  if (given?.kind === "variable") {
    const { name, type, defaultValue, value: data } = given as Declaration;
    if (path.length && data === undefined) return replaceInValue(place, defaultValue, path, value);
    return { ...declaration(place, name, type, replaceInData(data, path, value)), defaultValue };
  }
  // A literal fits an argument of any type. A variable needs its type, which only the query can give.
  if (!path.length) return readLiteral(place, value);
  return {
    kind: "object",
    fields: replaceIn(place, given?.kind === "object" ? given.fields : [], path, value),
  };
}

function replaceIn(
  place: Place,
  args: readonly Argument[],
  [name, ...rest]: Path,
  value: unknown,
): Argument[] {
  const given = args.find((each) => each.name === name);
  if (value === undefined && !rest.length) return args.filter((each) => each !== given);
  const replaced = { name, place, value: replaceInValue(place, given?.value, rest, value) };
  return given ? args.map((each) => (each === given ? replaced : each)) : [...args, replaced];
}

/** A `value` of `undefined` takes the argument out. */
export function withArgument<T extends Field>(field: T, path: Path, value: unknown): T {
  return { ...field, args: replaceIn(start("paginate cursor"), field.args, path, value) };
}
