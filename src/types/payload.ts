// The types of what the builders and `gqlPrepare` return, and the types that read a result or variables off
// them.
import type { LooseVariables, TypesOf } from "./document.js";
import type { LooseResult } from "./response.js";
import type { FragmentResult } from "./result.js";

export type { LooseResult };

/** `any`, under a name so that the linter's rule is waived in one place. */
// biome-ignore lint/suspicious/noExplicitAny: code written for gql-payload relies on `any`.
export type Any = any;

/**
 * The request body that a builder returns. `Result` and `Params` exist only for the compiler: read them with
 * `ResultOf` and `VariablesOf`.
 */
export type Payload<Result = LooseResult, Params = NoVariables> = {
  query: string;
  variables: Any;
  /** Only with `config.includeOperationName`. */
  operationName?: string;
  /** Carries the result's type. This key does not exist at run time. */
  readonly "~result"?: Phantom<Result>;
  /** Carries the types of the payload's `param()`s. This key does not exist at run time. */
  readonly "~params"?: Phantom<Params>;
};

/** The variables of an operation that takes none: only `{}` fits. */
export type NoVariables = { [name: string]: never };

/** An operation that is built once, and called with the values of its params. */
export interface Prepared<Result = LooseResult, Variables = LooseVariables> {
  (
    ...values: Record<never, never> extends Variables ? [values?: Variables] : [values: Variables]
  ): Payload<Result>;
  /** `~result` and `~params` carry types for the compiler, and do not exist at run time. */
  readonly "~result"?: () => Result;
  readonly "~params"?: () => Variables;
}

/**
 * Carries `Result` while leaving any payload assignable to any other, since code written for gql-payload
 * keeps different payloads in one variable. The first signature allows the assignment, and `ResultOf` infers
 * from the second. The mapped type is empty, but stops the compiler from concluding that `Result` is unused
 * and reducing the type of `flag ? first : second` to just one of the two payloads.
 */
type Phantom<Result> = (() => Any) & (() => Result) & { [Key in keyof Result as never]-?: never };

/**
 * The type of the `data` that a payload asks for, or of the object that a fragment selects.
 *
 * @example
 * const payload = gqlQuery({ operation: "book", fields: [{ year: types.number }] });
 * type Data = ResultOf<typeof payload>; // { book: { year: number } }
 */
export type ResultOf<P> = P extends unknown
  ? "~result" extends keyof P
    ? NonNullable<P["~result"]> extends () => infer Result
      ? Result
      : LooseResult
    : P extends { "~marker": "fragment"; fields: infer Fields }
      ? FragmentResult<Fields>
      : FromDocument<P, 0, LooseResult>
  : never;

/**
 * The type of the argument of a prepared operation, or of the variables of a typed document.
 *
 * @example
 * type Variables = VariablesOf<typeof bookById>; // { id: number }
 */
export type VariablesOf<P> = P extends unknown
  ? "~params" extends keyof P
    ? NonNullable<P["~params"]> extends () => infer Variables
      ? Variables
      : LooseVariables
    : FromDocument<P, 1, LooseVariables>
  : never;

/**
 * The result (`Index` 0) or the variables (`Index` 1) of a typed document, or of a body whose `query` is a
 * typed document. Anything else gives `Otherwise`.
 */
type FromDocument<P, Index extends 0 | 1, Otherwise> =
  TypesOf<P extends { query: infer Document } ? Document : P> extends infer Types extends [unknown, unknown]
    ? [Types] extends [never]
      ? Otherwise
      : Types[Index]
    : Otherwise;
