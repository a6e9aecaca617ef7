// The error that is thrown for input that cannot be built into a request.
/** Why an input was refused. Codes are stable, while messages may change. */
export type GqlBuildErrorCode =
  | "INVALID_INPUT"
  | "INVALID_NAME"
  | "INVALID_VALUE"
  | "INVALID_VARIABLE"
  | "SYNTAX_ERROR"
  | "UNKNOWN_VARIABLE"
  | "UNKNOWN_FRAGMENT"
  | "UNKNOWN_OPERATION"
  | "UNKNOWN_FIELD"
  | "UNKNOWN_ARGUMENT"
  | "UNKNOWN_TYPE"
  | "MISSING_ARGUMENT"
  | "DUPLICATE_NAME"
  | "FIELD_CONFLICT"
  | "FRAGMENT_CYCLE"
  | "LIMIT_EXCEEDED"
  | "CANNOT_BATCH"
  | "CANNOT_CONVERT"
  | "SCHEMA_FORMAT";

/** The key under which each of our error classes states its name. A subclass inherits it, whatever its own `name`. */
export const CLASS_NAME: unique symbol = /* @__PURE__ */ Symbol.for("gql-braid.error");

type ErrorClass = { readonly prototype: { readonly [CLASS_NAME]: string } };

/**
 * Answers `error instanceof Class` for one of our error classes, or for a user's subclass of one. Our classes go by
 * name, because the ESM and CJS builds each hold a copy of them. An older version's errors have only `name`.
 */
export function isInstance(error: unknown, { prototype }: ErrorClass): boolean {
  if (!Object.hasOwn(prototype, CLASS_NAME)) return {}.isPrototypeOf.call(prototype, error as object);
  const { name, [CLASS_NAME]: className = name } = Object(error);
  return className === prototype[CLASS_NAME];
}

/**
 * The error for input that cannot be built into a request.
 *
 * @example
 * if (error instanceof GqlBuildError) console.log(error.code, error.path);
 */
export class GqlBuildError extends Error {
  declare readonly code: GqlBuildErrorCode;
  /** Where in the input, such as `[1].fields[2].variables.id`. */
  declare readonly path: string;
  /** For a syntax error: the line within the text, from 1. */
  declare readonly line?: number;
  /** For a syntax error: the column within that line, from 1. */
  declare readonly column?: number;

  constructor(message: string, details: Pick<GqlBuildError, "code" | "path" | "line" | "column">) {
    super(message);
    Object.assign(this, details).name = "GqlBuildError";
  }

  /** @internal */
  get [CLASS_NAME](): string {
    return "GqlBuildError";
  }

  /** Makes `instanceof` hold across copies of this package, such as its ESM and CJS builds. */
  static override [Symbol.hasInstance](error: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: `this` is the class that `instanceof` names, which may be a subclass.
    return isInstance(error, this);
  }
}
