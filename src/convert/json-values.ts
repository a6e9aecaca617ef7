// The classes and reserved keys of json-to-graphql-query, which `fromJson` reads and `toJson` writes.

/**
 * An enum value in `__args`, as in json-to-graphql-query.
 *
 * @example
 * fromJson({ query: { books: { __args: { order: new EnumType("YEAR") }, id: true } } });
 */
export class EnumType {
  constructor(public value: string) {}
}

/**
 * A reference to one of `__variables`, as in json-to-graphql-query.
 *
 * @example
 * fromJson({ query: { __variables: { id: "Int" }, book: { __args: { id: new VariableType("id") }, id: true } } });
 */
export class VariableType {
  constructor(public value: string) {}

  toJSON(): string {
    return `$${this.value}`;
  }
}

/** The names that a bundler may give the class `EnumType`: `EnumType2`, `_EnumType`, a minified name, or no name. */
const BUNDLED_ENUM = /EnumType|^[\w$]{0,3}$/;

/**
 * Which of the two classes an object is an instance of. `instanceof` is not enough: the class may come from the
 * other of our ESM and CJS builds, or from json-to-graphql-query. So the class's name is tried next, and then the
 * object's shape, since a bundler may have renamed the class.
 */
export function classOf(instance: object): "EnumType" | "VariableType" | undefined {
  if (instance instanceof EnumType) return "EnumType";
  const { value, toJSON } = instance as VariableType;
  const prototype = Object.getPrototypeOf(instance);
  const name = `${prototype.constructor?.name}`;
  if (instance instanceof VariableType || name === "VariableType") return "VariableType";
  if (name === "EnumType") return name;
  if (`${Object.keys(instance)}` !== "value" || typeof value !== "string") return undefined;
  if (typeof toJSON === "function") return toJSON.call(instance) === `$${value}` ? "VariableType" : undefined;
  const hasNoMethods = Object.getOwnPropertyNames(prototype).length === 1;
  return hasNoMethods && BUNDLED_ENUM.test(name) ? "EnumType" : undefined;
}

/** The keys that json-to-graphql-query reserves, which are not fields. */
export const JSON_KEYS: readonly string[] = [
  "__args",
  "__alias",
  "__aliasFor",
  "__variables",
  "__directives",
  "__on",
  "__all_on",
  "__typeName",
  "__name",
];
