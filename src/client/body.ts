import { isArray, tagOf } from "../language/objects.js";
import { GqlRequestError } from "./error.js";

/** A payload as it stood when the call was made. */
export interface Body {
  readonly json: string;
  /** Each file, and the paths that are `null` in its place. */
  readonly files: ReadonlyMap<Blob, readonly string[]>;
}

/** What JSON would turn into `null` or `{}` without a word, or cannot write. */
function lossOf(value: unknown): string | undefined {
  if (typeof value === "number") return Number.isFinite(value) ? undefined : "NaN or an infinity";
  if (typeof value === "bigint" || typeof value === "function" || typeof value === "symbol")
    return `a ${typeof value}`;
  if (typeof value !== "object" || !value || isArray(value)) return undefined;
  const tag = tagOf(value);
  return tag === "Object" || Object.keys(value).length ? undefined : `a ${tag}`;
}

export function encodeBody(payload: object): Body {
  const files = new Map<Blob, string[]>();
  const paths = new Map<unknown, string>();
  function replace(this: Record<string, unknown>, key: string, value: unknown): unknown {
    const parent = paths.get(this);
    const path = parent ? `${parent}.${key}` : key;
    const tag = tagOf(value);
    if (tag === "File" || tag === "Blob") {
      files.set(value as Blob, [...(files.get(value as Blob) ?? []), path]);
      return null;
    }
    const data = tag === "FileList" ? Array.from(value as FileList) : value;
    const loss = value === null && tagOf(this[key]) === "Date" ? "an invalid Date" : lossOf(data);
    if (loss)
      throw new GqlRequestError(
        "INVALID_REQUEST",
        `${path} is ${loss}, which JSON cannot carry. Convert it first.`,
      );
    if (typeof data === "object") paths.set(data, path);
    return data;
  }
  try {
    return { json: JSON.stringify(payload, replace), files };
  } catch (cause) {
    if (cause instanceof GqlRequestError) throw cause;
    throw new GqlRequestError(
      "INVALID_REQUEST",
      "The payload cannot be written as JSON. Does it contain itself?",
      { cause },
    );
  }
}

/** Plain JSON, or with files a GraphQL multipart request. */
export function toRequest(
  { json, files }: Body,
  given: Headers,
): { body: string | FormData; headers: Headers } {
  const headers = new Headers(given);
  if (!files.size) {
    if (!headers.has("content-type")) headers.set("content-type", "application/json");
    return { body: json, headers };
  }
  // `fetch` must write the content type, which holds the boundary. Apollo Server refuses multipart without the other.
  headers.delete("content-type");
  if (!headers.has("apollo-require-preflight")) headers.set("apollo-require-preflight", "true");
  const body = new FormData();
  body.set("operations", json);
  body.set("map", JSON.stringify({ ...[...files.values()] }));
  for (const [index, file] of [...files.keys()].entries()) body.set(`${index}`, file);
  return { body, headers };
}
