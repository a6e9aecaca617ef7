// The types of custom scalars: as a generated module declares them, and as `decode` turns them into values.
import type { Any } from "../../types/payload.js";

/** A loaded schema, or a generated module from `import * as schema`. */
export interface AnySchema {
  readonly gqlQuery: (...args: never) => unknown;
}

/** How a custom scalar is read and written. These are graphql-js's names, so a `GraphQLScalarType` fits. */
export interface ScalarFunctions {
  /** Turns the JSON in an answer into the program's value. */
  readonly parseValue?: ((json: Any) => unknown) | undefined;
  /** Turns the program's value into the JSON to send. */
  readonly serialize?: ((value: Any) => unknown) | undefined;
}

/** A custom scalar as the server sent it. Pass the data to `decode`, which gives a `Value` in its place. */
export interface Encoded<Value> {
  /** Carries the type for the compiler. This key does not exist at run time. */
  readonly "~encoded": Value;
}

/** `T`, or `Otherwise` if `T` is `unknown` or `any`. */
type KnownOr<T, Otherwise> = unknown extends T ? Otherwise : T;

/**
 * The type of the scalar `Name` in a result. `Given` is the type of the file of `--scalars`, and `Plain` is the type
 * that the scalar would have without that file. Generated modules use this.
 */
export type ScalarResult<Given, Name extends string, Plain> = Given extends {
  [Key in Name]: { parseValue: (json: Any) => infer Value };
}
  ? Encoded<KnownOr<Value, Plain>>
  : Plain;

/** As `ScalarResult`, for an input: what `serialize` takes, or else the decoded type of a result. */
export type ScalarInput<Given, Name extends string, Plain> = KnownOr<
  Given extends { [Key in Name]: { serialize: (value: infer Value) => unknown } } ? Value : unknown,
  Decoded<ScalarResult<Given, Name, Plain>>
>;

/** `Data` with each `Encoded<Value>` replaced by `Value`. Instances of classes, such as a Date, are not entered. */
export type Decoded<Data> =
  Data extends Encoded<infer Value>
    ? Value
    : Data extends readonly unknown[]
      ? DecodedList<Data>
      : Data extends { readonly [key: string]: unknown }
        ? { [Key in keyof Data]: Decoded<Data[Key]> }
        : Data;

/** A plain list is written with `[]`, which the compiler unfolds lazily, as a recursive type of JSON needs. */
type DecodedList<List extends readonly unknown[]> = List[number][] extends List
  ? List extends unknown[]
    ? Decoded<List[number]>[]
    : readonly Decoded<List[number]>[]
  : { [Index in keyof List]: Decoded<List[Index]> };

/** What is left of the result `Data` when fields have failed: at any depth, a value may be null or missing. */
export type PartOf<Data> =
  | null
  | undefined
  | (Data extends Encoded<unknown>
      ? Data
      : Data extends readonly (infer Item)[]
        ? readonly PartOf<Item>[]
        : Data extends { readonly [key: string]: unknown }
          ? { readonly [Key in keyof Data]?: PartOf<Data[Key]> }
          : Data);
