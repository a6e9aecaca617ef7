import type { LooseVariables, TypesOf } from "./document.js";
import type { FragmentResult } from "./result.js";

/** What a result is taken to be when nothing more is known. */
export type LooseResult = { [key: string]: unknown };

// biome-ignore lint/suspicious/noExplicitAny: code written for gql-payload relies on it.
export type Unchecked = any;

/** A request body. `Result` and `Params` are phantoms: nothing but `query` and `variables` exists at run time. */
export type Payload<Result = LooseResult, Params = NoVariables> = {
  query: string;
  variables: Unchecked;
  /** Only with `config.includeOperationName`. */
  operationName?: string;
  /** Never present. Carries the result's type. */
  readonly "~result"?: Phantom<Result>;
  /** Never present. Carries the types of its `param`s. */
  readonly "~params"?: Phantom<Params>;
};

export type NoVariables = { [name: string]: never };

/** An operation that is built once, and called with the values of its params. */
export interface Prepared<Result = LooseResult, Variables = LooseVariables> {
  (
    ...values: Record<never, never> extends Variables ? [values?: Variables] : [values: Variables]
  ): Payload<Result>;
  /** Never present. These carry the types. */
  readonly "~result"?: () => Result;
  readonly "~params"?: () => Variables;
}

/**
 * Code written for gql-payload puts different payloads in one variable, so each must be assignable
 * to the others: the first signature sees to that. The empty mapped type stops the compiler from
 * concluding that `Result` is unused, and collapsing `a ? first : second` into one of them.
 */
type Phantom<Result> = (() => Unchecked) & (() => Result) & { [Key in keyof Result as never]-?: never };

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

/** One of the two types of a document, or of a body whose `query` is one. */
type FromDocument<P, Index extends 0 | 1, Otherwise> =
  TypesOf<P extends { query: infer Document } ? Document : P> extends infer Types extends [unknown, unknown]
    ? [Types] extends [never]
      ? Otherwise
      : Types[Index]
    : Otherwise;
