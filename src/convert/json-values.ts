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

/** Knows these classes, their copies in the other build, and json-to-graphql-query's own, which go by name. */
export function classOf(value: object): string | undefined {
  if (value instanceof EnumType) return "EnumType";
  if (value instanceof VariableType) return "VariableType";
  return Object.getPrototypeOf(value)?.constructor?.name;
}

/** The keys that are not fields in that library's objects. */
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
