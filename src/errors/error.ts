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

  /**
   * Makes `instanceof` compare the error's `name`, because the ESM and CJS builds each hold a copy of this
   * class.
   */
  static override [Symbol.hasInstance](error: unknown): boolean {
    return (error as Error | undefined)?.name === "GqlBuildError";
  }
}
