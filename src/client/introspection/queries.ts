// The introspection queries to try, and the rules for which are still worth trying after a refusal.
import { OLD_LOCATIONS } from "../../schema/introspection.js";

/** The parts of introspection that a server may lack. Servers gained them in different orders. */
interface Edition {
  readonly hasOneOf?: true;
  readonly hasRepeatable?: true;
  /** Which deprecated inputs can be asked for: 0 is none, 1 is those of fields and input types, 2 adds directives'. */
  readonly deprecatedInputs: 0 | 1 | 2;
  readonly hasLocations?: true;
}

export interface Attempt extends Edition {
  readonly query: string;
  /** How many list and non-null wrappers the query can read around a type. `[Book!]!` has three. */
  readonly wrappers: number;
}

/** A server refuses the parts that it lacks. In this order, the first edition that it accepts has the most parts. */
const EDITIONS: readonly Edition[] = [
  { hasLocations: true, deprecatedInputs: 2, hasRepeatable: true, hasOneOf: true },
  { hasLocations: true, deprecatedInputs: 2, hasRepeatable: true },
  { hasLocations: true, deprecatedInputs: 2 },
  { hasLocations: true, deprecatedInputs: 1, hasRepeatable: true },
  { hasLocations: true, deprecatedInputs: 1 },
  { hasLocations: true, deprecatedInputs: 0, hasRepeatable: true },
  { hasLocations: true, deprecatedInputs: 0 },
  { deprecatedInputs: 0 },
];

/** The fields that only some editions have. */
const OPTIONAL_FIELDS = /\b(isOneOf|isRepeatable|locations|onOperation|onFragment|onField)\b/;

/** The values of `wrappers` to try, for servers that limit depth. A query's depth is its wrappers plus six. */
const WRAPPERS: readonly number[] = [9, 7, 5, 4, 3];

const DEPRECATION = /\b(includeDeprecated|isDeprecated|deprecationReason)\b/;

const TOO_DEEP = /depth|too deep|\bnest(ed|ing)\b/i;

/** The query keeps the usual name, since some servers and proxies allow introspection by that name. */
function writeQuery(
  { hasOneOf, hasRepeatable, deprecatedInputs, hasLocations }: Edition,
  wrappers: number,
): string {
  const all = "(includeDeprecated: true)";
  const deprecation = "isDeprecated deprecationReason";
  const inputs = `${deprecatedInputs ? all : ""} { ...InputValue }`;
  const directiveArgs = `args${deprecatedInputs === 2 ? all : ""} { ...InputValue }`;
  const locations = hasLocations ? "locations" : Object.keys(OLD_LOCATIONS).join(" ");
  return `query IntrospectionQuery {
    __schema {
      queryType { name kind }
      mutationType { name kind }
      subscriptionType { name kind }
      types { ...FullType }
      directives { name description ${hasRepeatable ? "isRepeatable" : ""} ${locations} ${directiveArgs} }
    }
  }
  fragment FullType on __Type {
    kind name description ${hasOneOf ? "isOneOf" : ""}
    fields${all} { name description args${inputs} type { ...TypeRef } ${deprecation} }
    inputFields${inputs}
    interfaces { ...TypeRef }
    enumValues${all} { name description ${deprecation} }
    possibleTypes { ...TypeRef }
  }
  fragment InputValue on __InputValue {
    name description type { ...TypeRef } defaultValue ${deprecatedInputs ? deprecation : ""}
  }
  fragment TypeRef on __Type {
    kind name ${"ofType { kind name ".repeat(wrappers)}${"} ".repeat(wrappers)}
  }`.replace(/\s+/g, " ");
}

/**
 * All queries, in the order to try them. Every depth of an edition comes before an older edition, because a type that
 * was cut off can be detected in the result (`isCutOff`), while a missing `@oneOf` cannot.
 */
export function listAttempts(): Attempt[] {
  return EDITIONS.flatMap((edition) =>
    WRAPPERS.map((wrappers) => ({ ...edition, query: writeQuery(edition, wrappers), wrappers })),
  );
}

/** Whether an error says only that the server is older or newer than the query. */
export function isAboutVersion(message: string): boolean {
  return OPTIONAL_FIELDS.test(message) || DEPRECATION.test(message);
}

export function isAboutDepth(message: string): boolean {
  return TOO_DEEP.test(message);
}

/**
 * Whether `next` is worth trying after `refused` failed with these messages. An error that names an optional field
 * rules out the queries with that field. An error about deprecation or depth rules out the queries that ask for as much
 * of it. An error that mentions introspection rules out other depths. Any other error rules out nothing.
 */
export function mayPass(next: Attempt, refused: Attempt, messages: readonly string[]): boolean {
  return messages.every((message) => {
    const [field] = OPTIONAL_FIELDS.exec(message) ?? [];
    if (field && refused.query.includes(field)) return !next.query.includes(field);
    if (DEPRECATION.test(message)) return next.deprecatedInputs < refused.deprecatedInputs;
    if (isAboutDepth(message)) return next.wrappers < refused.wrappers;
    return !/introspection/i.test(message) || next.wrappers === refused.wrappers;
  });
}

/** Whether a result has a type with more wrappers than its query could see. */
export function isCutOff(value: unknown): boolean {
  if (typeof value !== "object" || !value) return false;
  const isWrapper = "kind" in value && (value.kind === "LIST" || value.kind === "NON_NULL");
  return (isWrapper && !("ofType" in value)) || Object.values(value).some(isCutOff);
}
