// The introspection queries to try, and what a refusal shows about those that are left.
import { OLD_LOCATIONS } from "../../schema/introspection.js";

export interface Attempt {
  readonly query: string;
  /** How many lists and `!`s it can see around a type. */
  readonly wrappers: number;
}

/** The parts of introspection that a server may lack, by the edition of the spec that it follows. */
interface Edition {
  readonly hasOneOf?: true;
  /** Deprecated arguments and input fields, and repeatable directives. */
  readonly hasDeprecatedInputs?: true;
  readonly hasLocations?: true;
}

/** Older servers refuse the newer parts of introspection, so each edition asks for less than the one before. */
const EDITIONS: readonly Edition[] = [
  { hasLocations: true, hasDeprecatedInputs: true, hasOneOf: true },
  { hasLocations: true, hasDeprecatedInputs: true },
  { hasLocations: true },
  {},
];

/** The fields that only some editions have. */
const OPTIONAL_FIELDS = /\b(isOneOf|isRepeatable|locations|onOperation|onFragment|onField)\b/;

/** A query is six levels deeper than its wrappers. Three are enough for `[Book!]!`. */
const WRAPPERS: readonly number[] = [9, 7, 5, 4, 3];

const TOO_DEEP = /depth|too deep|\bnest(ed|ing)\b/i;

/** The query keeps the usual name, since some servers and proxies allow introspection by that name. */
function writeQuery({ hasOneOf, hasDeprecatedInputs, hasLocations }: Edition, wrappers: number): string {
  const all = "(includeDeprecated: true)";
  const deprecation = "isDeprecated deprecationReason";
  const inputs = `${hasDeprecatedInputs ? all : ""} { ...InputValue }`;
  const locations = hasLocations ? "locations" : Object.keys(OLD_LOCATIONS).join(" ");
  return `query IntrospectionQuery {
    __schema {
      queryType { name kind }
      mutationType { name kind }
      subscriptionType { name kind }
      types { ...FullType }
      directives { name description ${hasDeprecatedInputs ? "isRepeatable" : ""} ${locations} args${inputs} }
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
    name description type { ...TypeRef } defaultValue ${hasDeprecatedInputs ? deprecation : ""}
  }
  fragment TypeRef on __Type {
    kind name ${"ofType { kind name ".repeat(wrappers)}${"} ".repeat(wrappers)}
  }`.replace(/\s+/g, " ");
}

/** Depth is given up before any field is, since a type that is cut off shows, and a missing `@oneOf` does not. */
export function listAttempts(): Attempt[] {
  return EDITIONS.flatMap((edition) =>
    WRAPPERS.map((wrappers) => ({ query: writeQuery(edition, wrappers), wrappers })),
  );
}

/** Whether an error says only that the server is older or newer than the query. */
export function isAboutVersion(message: string): boolean {
  return (
    OPTIONAL_FIELDS.test(message) || /\b(includeDeprecated|isDeprecated|deprecationReason)\b/.test(message)
  );
}

export function isAboutDepth(message: string): boolean {
  return TOO_DEEP.test(message);
}

/** Whether `next` may pass, though `refused` got these errors. Words that we do not know rule nothing out. */
export function mayPass(next: Attempt, refused: Attempt, messages: readonly string[]): boolean {
  return messages.every((message) => {
    const [field] = OPTIONAL_FIELDS.exec(message) ?? [];
    if (field && refused.query.includes(field)) return !next.query.includes(field);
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
