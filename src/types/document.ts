// Types for GraphQL documents that other tools made. They are described by shape, so that users need not
// install `graphql`.
import type { ParsedDocument } from "./options.js";
import type { RequestBody } from "./response.js";

/** The type of variables when nothing is known about their names or values. */
export type LooseVariables = { [name: string]: unknown };

/**
 * A `DocumentNode`, or graphql-codegen's `TypedDocumentString`, with or without the types of its result and
 * variables.
 */
export type TypedDocument<Result = unknown, Variables = never> = (
  | ParsedDocument
  | (object & { charAt(index: number): string })
) & { __apiType?: ((variables: Variables) => Result) | undefined };

/** A request body whose `query` may be a document. */
export interface DocumentBody extends Omit<RequestBody, "query"> {
  query: string | TypedDocument;
}

/**
 * A request body whose `query` is a typed document, and whose `variables` must fit that document. `variables`
 * may be omitted if the document requires none.
 */
export type TypedBody<Result, Variables> = Omit<RequestBody, "query" | "variables"> & {
  query: TypedDocument<Result, Variables>;
} & (Record<never, never> extends Variables
    ? { variables?: NoInfer<Variables> | null | undefined }
    : { variables: NoInfer<Variables> });

/** `TypedDocument<R, V>` gives `[R, V]`. Text, `any` and a document without types give `never`. */
export type TypesOf<Document> = 0 extends 1 & Document
  ? never
  : Document extends unknown
    ? "__apiType" extends keyof Document
      ? NonNullable<Document["__apiType"]> extends (variables: infer Variables) => infer Result
        ? [Result, Variables]
        : never
      : never
    : never;

/**
 * `{ ids: number[] }` gives `{ readonly ids: readonly number[] }`, which a value inferred as `const` fits.
 */
type DeepReadonly<T> = T extends (...args: never) => unknown
  ? T
  : { readonly [Key in keyof T]: DeepReadonly<T[Key]> };

/** The `variables` of a request body, or an empty object if the body has none. */
type GivenVariables<Body> = Body extends { variables: infer Given extends object }
  ? Given
  : Record<never, never>;

/**
 * `{ expectedVariables: V }` if the body's variables lack a key of its document's `V`, or have a wrong value
 * or an extra key. Otherwise `never`.
 */
type VariablesMismatch<Body> = Body extends { query: infer Document }
  ? TypesOf<Document> extends infer Types
    ? Types extends [unknown, infer Variables]
      ? [GivenVariables<Body>, keyof GivenVariables<Body>] extends [DeepReadonly<Variables>, keyof Variables]
        ? never
        : { expectedVariables: Variables }
      : never
    : never
  : never;

/**
 * Checks the variables of each request body in the union `Bodies` against its typed document. Intersect this
 * with a parameter's type: it is `unknown` if all fit, and otherwise `{ expectedVariables }`, which the
 * argument lacks, so the compiler's error shows the expected type.
 */
export type WithRightVariables<Bodies> = [VariablesMismatch<Bodies>] extends [never]
  ? unknown
  : VariablesMismatch<Bodies>;
