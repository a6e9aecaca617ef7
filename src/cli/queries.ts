// The introspection queries to try, and what a refusal shows about those that are left.
import { getIntrospectionQuery } from "graphql";
import { OLD_LOCATIONS } from "../schema/introspection.js";

export interface Attempt {
  readonly query: string;
  /** How many lists and `!`s it can see around a type. */
  readonly wrappers: number;
}

/** Older servers refuse the newer parts of introspection, so each query asks for less than the one before. */
const QUERIES: readonly string[] = [
  getIntrospectionQuery({ inputValueDeprecation: true, directiveIsRepeatable: true, oneOf: true }),
  getIntrospectionQuery({ inputValueDeprecation: true, directiveIsRepeatable: true }),
  getIntrospectionQuery(),
  getIntrospectionQuery().replace(/\blocations\b/, Object.keys(OLD_LOCATIONS).join(" ")),
];

/** The fields that only some of those have. */
const OPTIONAL_FIELDS = new RegExp(
  `\\b(isOneOf|isRepeatable|locations|${Object.keys(OLD_LOCATIONS).join("|")})\\b`,
);

/** A query is six levels deeper than its wrappers. Three are enough for `[Book!]!`. */
const WRAPPERS: readonly number[] = [9, 7, 5, 4, 3];

const TOO_DEEP = /depth|too deep|\bnest(ed|ing)\b/i;

function withWrappers(query: string, wrappers: number): Attempt {
  const reference = `kind name ${"ofType { kind name ".repeat(wrappers)}${"} ".repeat(wrappers)}`;
  return { query: query.replace(/(?<=fragment TypeRef on __Type \{).*/s, ` ${reference}}`), wrappers };
}

/** Depth is given up before any field is, since a type that is cut off shows, and a missing `@oneOf` does not. */
export const ATTEMPTS: readonly Attempt[] = QUERIES.flatMap((query) =>
  WRAPPERS.map((wrappers) => withWrappers(query, wrappers)),
);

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
