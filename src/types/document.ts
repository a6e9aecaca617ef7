// Documents from elsewhere, described by their shape so that no type of graphql's is needed.
import type { RequestBody } from "./response.js";

export type LooseVariables = { [name: string]: unknown };

/** A `DocumentNode`, or graphql-codegen's `TypedDocumentString`. Either may carry its types. */
export type TypedDocument<Result = unknown, Variables = never> = (
  | { readonly kind: string; readonly definitions: readonly unknown[] }
  | (object & { charAt(index: number): string })
) & { __apiType?: ((variables: Variables) => Result) | undefined };

/** A request body whose `query` may be a document. */
export interface DocumentBody extends Omit<RequestBody, "query"> {
  query: string | TypedDocument;
}

/** The same, with the variables that the document's types call for. */
export type TypedBody<Result, Variables> = Omit<RequestBody, "query" | "variables"> & {
  query: TypedDocument<Result, Variables>;
} & (Record<never, never> extends Variables
    ? { variables?: NoInfer<Variables> | null | undefined }
    : { variables: NoInfer<Variables> });

/** `[result, variables]` for a document that has types, and else `never`. */
export type TypesOf<Document> = 0 extends 1 & Document
  ? never
  : Document extends unknown
    ? "__apiType" extends keyof Document
      ? NonNullable<Document["__apiType"]> extends (variables: infer Variables) => infer Result
        ? [Result, Variables]
        : never
      : never
    : never;

/** Values that were inferred as constants are read-only throughout. */
type Frozen<T> = T extends (...args: never) => unknown ? T : { readonly [Key in keyof T]: Frozen<T[Key]> };

type GivenIn<Body> = Body extends { variables: infer Given extends object } ? Given : Record<never, never>;

type Misfits<Body> = Body extends { query: infer Document }
  ? TypesOf<Document> extends infer Types
    ? Types extends [unknown, infer Variables]
      ? [GivenIn<Body>, keyof GivenIn<Body>] extends [Frozen<Variables>, keyof Variables]
        ? never
        : { expectedVariables: Variables }
      : never
    : never
  : never;

/** `unknown` if each of `Bodies` has the variables that its document calls for, and else something that no list is. */
export type WithRightVariables<Bodies> = [Misfits<Bodies>] extends [never] ? unknown : Misfits<Bodies>;
