/** What a result is taken to be when nothing more is known. */
export type LooseResult = { [key: string]: unknown };

/** A request body. `Result` is a phantom: nothing but `query` and `variables` exists at run time. */
export type Payload<Result = LooseResult> = {
  query: string;
  // biome-ignore lint/suspicious/noExplicitAny: code written for gql-payload reads and assigns these freely.
  variables: any;
  /** Only with `config.includeOperationName`. */
  operationName?: string;
  readonly "~result"?: Result;
};
