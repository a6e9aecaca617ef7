// Checks and parses the payloads of a batch. A parsed payload is called a part.
import { at, expected, fail, type Place, spend, start } from "../errors/place.js";
import { type Document, parseDocument, pickOperation } from "../language/document.js";
import { asText } from "../language/lexer.js";
import { isAst, type Parsed, parsePayload } from "../language/source.js";
import { checkKeys, type Dictionary, isArray, isObject, isPlain } from "../values/objects.js";
import { remember } from "../values/recent.js";
import { isParam, refuseParam } from "../variables/params.js";

export { type Parsed, parsePayload };

export const LABEL = "gqlBatch payloads";

/** One payload of a batch. */
export interface Part extends Parsed {
  readonly values: Dictionary;
  /** `undefined` if the payload has no extensions, or an empty object. */
  readonly extensions: Dictionary | undefined;
  /** The key that the caller gave the payload, in `gqlBatch({ first, second })`. */
  readonly name?: string;
}

/** Where a part stands in the argument of `gqlBatch`, whose own place is `list`. */
export function placeOfPart(list: Place, parts: readonly Part[], index: number): Place {
  return at(list, parts[index].name ?? index);
}

/** The object that would be sent: what `toJSON` gives, or what a Vue ref holds. */
function readObject(place: Place, value: unknown): Dictionary {
  const given = isObject(value) && value.__v_isRef === true ? value.value : value;
  const object = (isObject(given) && typeof given.toJSON === "function" ? given.toJSON() : given) ?? {};
  return isObject(object) ? object : expected(place, "an object");
}

/** Pass `parsed` if the payload's text has been parsed already. */
export function readPart(place: Place, payload: unknown, parsed?: Parsed): Part {
  return readPartWith(place, payload, parsed ? () => parsed : parsePayload);
}

/**
 * As `parsePayload`, but payloads with the same text share one tree, as thousands may differ only in their values. Each
 * still counts in full towards the size limit.
 */
function createCachingParser(): typeof parsePayload {
  const recent = new Map<string, { document: Document; size: number }>();
  return (place, { query, operationName }) => {
    if (typeof query !== "string") return parsePayload(place, { query, operationName });
    const here = at(place, "query");
    spend(here, recent.get(query)?.size ?? 0);
    const { document } = remember(recent, 64, query, () => {
      const { spent } = place.input;
      return { document: parseDocument(here, query), size: place.input.spent - spent };
    });
    return { document, operation: pickOperation(at(place, "operationName"), document, operationName) };
  };
}

function readPartWith(place: Place, payload: unknown, parse: typeof parsePayload): Part {
  checkKeys(place, payload, ["query", "variables", "operationName", "extensions"]);
  const values = readObject(at(place, "variables"), payload.variables);
  for (const name of Object.keys(values)) if (isParam(values[name])) refuseParam(place, name);
  const extensions = readObject(at(place, "extensions"), payload.extensions);
  const { document, operation } = parse(place, payload);
  if (operation.kind === "subscription")
    fail(place, "CANNOT_BATCH", "a subscription cannot share a request. Send it alone.");
  return { document, operation, values, extensions: Object.keys(extensions).length ? extensions : undefined };
}

/** Tells `{ first: payload }` from a lone payload, whose `query` is text or a document. */
function isObjectOfPayloads(payloads: unknown): payloads is Dictionary {
  return isObject(payloads) && asText(payloads.query) === undefined && !isAst(payloads.query);
}

/** Parses a list of payloads, or an object of named ones, and makes sure that they are all queries or all mutations. */
export function readParts(payloads: unknown): Part[] {
  const place = start(LABEL);
  const names = isObjectOfPayloads(payloads) ? Object.keys(payloads) : undefined;
  const list = names?.map((name) => (payloads as Dictionary)[name]) ?? payloads;
  if (!isArray(list) || !list.length) expected(place, "a list of at least one payload, or { name: payload }");
  // Each payload counts for itself, an operation and a field at the least, so too many are refused before any is parsed.
  spend(start(LABEL), 3 * list.length);
  spend(place, list.length);
  const parse = createCachingParser();
  const parts = Array.from(list, (payload, index) => {
    const part = readPartWith(at(place, names?.[index] ?? index), payload, parse);
    return names ? { ...part, name: names[index] } : part;
  });
  const odd = parts.findIndex(({ operation }) => operation.kind !== parts[0].operation.kind);
  if (odd >= 0)
    fail(
      placeOfPart(place, parts, odd),
      "CANNOT_BATCH",
      "queries and mutations cannot share a request. Batch each kind apart.",
    );
  return parts;
}

export function spellExtensions({ extensions }: Part): string {
  return extensions ? spellData(extensions) : "";
}

/** Data as text to compare. The order of an object's keys does not change the text. */
export function spellData(data: unknown): string {
  return JSON.stringify(data, (_, value) => {
    if (typeof value === "bigint") return `${value}n`;
    return isPlain(value) ? Object.fromEntries(Object.entries(value).sort(byKey)) : value;
  });
}

function byKey([a]: [string, unknown], [b]: [string, unknown]): number {
  return a < b ? -1 : 1;
}

/**
 * The `extensions` of the merged request. A request has only one such object, so all parts must have equal
 * extensions.
 */
export function sharedExtensions(parts: readonly Part[]): Dictionary | undefined {
  const place = start(LABEL);
  const first = spellExtensions(parts[0]);
  for (const [index, part] of parts.entries()) {
    const here = at(placeOfPart(place, parts, index), "extensions");
    if (part.extensions?.persistedQuery)
      fail(here, "CANNOT_BATCH", "a persisted query's hash does not fit a merged text. Send it alone.");
    if (spellExtensions(part) !== first)
      fail(here, "CANNOT_BATCH", "they differ from the first payload's. Send it apart.");
  }
  return parts[0].extensions;
}
