// The types of what is sent to a GraphQL server, and of what the server answers.
/** One entry of a response's `errors`. Servers may add keys of their own. */
export interface GqlError {
  message: string;
  path?: readonly (string | number)[];
  locations?: readonly { line: number; column: number }[];
  extensions?: Record<string, unknown>;
  [key: string]: unknown;
}

/** A GraphQL response. A key that the server did not send is absent. */
export interface GqlResult<Data = unknown> {
  data?: Data | null;
  errors?: GqlError[];
  extensions?: Record<string, unknown>;
}

/** The type of a response's `data` when nothing is known about its keys. */
export type LooseResult = { [key: string]: unknown };

/** A request body, whether built by this library or written by hand. */
export interface RequestBody {
  query: string;
  variables?: object | null | undefined;
  operationName?: string | null | undefined;
  extensions?: unknown;
}
