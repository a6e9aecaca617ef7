/** What a result is taken to be when nothing more is known. */
export type LooseResult = { [key: string]: unknown };

// biome-ignore lint/suspicious/noExplicitAny: code written for gql-payload relies on it.
export type Unchecked = any;

/** A request body. `Result` is a phantom: nothing but `query` and `variables` exists at run time. */
export type Payload<Result = LooseResult> = {
  query: string;
  variables: Unchecked;
  /** Only with `config.includeOperationName`. */
  operationName?: string;
  /** Never present. Carries the result's type. */
  readonly "~result"?: Phantom<Result>;
};

/**
 * Code written for gql-payload puts different payloads in one variable, so each must be assignable
 * to the others: the first signature sees to that. The empty mapped type stops the compiler from
 * concluding that `Result` is unused, and collapsing `a ? first : second` into one of them.
 */
type Phantom<Result> = (() => Unchecked) & (() => Result) & { [Key in keyof Result as never]-?: never };

/**
 * The type of the `data` that a payload asks for.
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
    : LooseResult
  : never;
