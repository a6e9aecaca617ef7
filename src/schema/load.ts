// `loadSchema`: builders for a schema that is known only at run time.
import { at, expected, fail, type Place, quote, start } from "../errors/place.js";
import type { gqlMutation, gqlQuery, gqlSubscription } from "../payload.js";
import type { fragment } from "../values/markers.js";
import { isArray, isObject, tagOf } from "../values/objects.js";
import { buildersFor } from "./builders.js";
import { hasTypes } from "./introspection.js";
import {
  argumentsOf,
  type IndexedSchema,
  indexIntrospection,
  lookupOfIntrospection,
  membersOf,
} from "./introspection-lookup.js";

/**
 * What `loadSchema` returns: builders that check against the schema at run time. The compiler does not know the
 * schema, so the builders have the same TypeScript types as the plain builders.
 */
export interface LoadedSchema {
  readonly gqlQuery: typeof gqlQuery;
  readonly gqlMutation: typeof gqlMutation;
  readonly gqlSubscription: typeof gqlSubscription;
  readonly fragment: typeof fragment;
  /**
   * Whether the schema has a type, field, argument, enum value or directive, given as a schema coordinate.
   *
   * @example
   * ["Book", "Book.year", "Query.books(first:)", "Order.YEAR", "@include(if:)"].every(has);
   */
  readonly has: (coordinate: string) => boolean;
}

/** Says what the input is and what to do, for the inputs that are often mistaken for an introspection result. */
function describeMistake(input: unknown): string {
  if (typeof input === "string" && /^\s*\{\s*"/.test(input)) return "JSON text. Call JSON.parse on it first";
  if (typeof input === "string" && /^https?:\/\/\S+$/i.test(input))
    return "a URL. Pass await introspect(createClient({ url }))";
  if (typeof input === "string" || (isObject(input) && input.kind === "Document"))
    return `text or SDL. Convert SDL with graphql's introspectionFromSchema(buildSchema(sdl)), or run "gql-braid generate" on it`;
  if (tagOf(input) === "Promise") return "a promise. Await it first";
  if (tagOf(input) === "GraphQLSchema")
    return "a GraphQLSchema. Pass graphql's introspectionFromSchema(schema)";
  return "no __schema. Pass what introspect(client) resolves to";
}

/**
 * Refuses an introspection response that has errors, even beside data, since any part of the schema may be
 * missing.
 */
function refuseErrors(place: Place, errors: unknown): void {
  const [first] = isArray(errors) ? errors : [errors];
  if (!first) return;
  const words = isObject(first) ? first.message : first;
  const quoted = typeof words === "string" ? ` ${JSON.stringify(words.slice(0, 300))}` : "";
  fail(
    at(place, "errors"),
    "INVALID_INPUT",
    `the server answered with the error${quoted}. Use introspect(client), which asks an older server for less. If introspection is turned off, load a result that was saved where it is on.`,
  );
}

/** Takes the `data` of an introspection query, or the whole answer. */
function readInput(input: unknown): IndexedSchema {
  const top = start("loadSchema introspection");
  if (isObject(input)) refuseErrors(top, input.errors);
  const [place, data] =
    isObject(input) && isObject(input.data) ? [at(top, "data"), input.data] : [top, input];
  if (!isObject(data) || !("__schema" in data))
    expected(top, `an introspection result, found ${describeMistake(input)}`);
  if (!hasTypes(data))
    fail(
      at(place, "__schema"),
      "INVALID_INPUT",
      "it has no types, as when a server turns introspection off. Load a whole introspection result, saved where it is on.",
    );
  return indexIntrospection(at(place, "__schema"), data.__schema);
}

/** The spec's "Schema Coordinates": `Book`, `Book.year`, `Query.books(first:)`, `@include` or `@include(if:)`. */
const COORDINATE =
  /^(?:(?<type>\w+)|(?:(?<owner>\w+)\.(?<member>\w+)|@(?<directive>\w+))(?:\((?<argument>\w+):\))?)$/;

function hasCoordinate({ types, directives }: IndexedSchema, coordinate: unknown): boolean {
  const parts = typeof coordinate === "string" ? COORDINATE.exec(coordinate)?.groups : undefined;
  if (!parts) {
    const found = typeof coordinate === "string" ? quote(coordinate) : typeof coordinate;
    const sentence = `expected a coordinate such as "Book", "Book.year" or "Query.books(first:)", found ${found}.`;
    fail(start("has coordinate"), "INVALID_NAME", sentence);
  }
  const { type, owner, member, directive, argument } = parts;
  if (type) return types.has(type);
  const parent = types.get(owner);
  const element = parent ? membersOf(parent).find(({ name }) => name === member) : directives.get(directive);
  return !!element && (!argument || argumentsOf(element).some(({ name }) => name === argument));
}

/**
 * Makes builders from an introspection result, for a program that learns its schema as it runs.
 * The builders give the same payloads as a generated module's builders.
 *
 * @example
 * const { gqlQuery, has } = loadSchema(await introspect(client));
 * gqlQuery({ books: ["id", has("Book.isbn") && "isbn"] });
 */
export function loadSchema(introspection: unknown): LoadedSchema {
  const schema = readInput(introspection);
  const builders = buildersFor(lookupOfIntrospection(schema)) as Omit<LoadedSchema, "has">;
  return { ...builders, has: (coordinate) => hasCoordinate(schema, coordinate) };
}
