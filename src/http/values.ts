// Copies a payload when the call is made, so that the caller's later changes are not sent. The copy refuses values that
// JSON would lose or change, such as NaN or a Map, and takes out files for a multipart upload.

import { GqlRequestError } from "../failures/error.js";
import { append } from "../language/collect.js";
import {
  type Dictionary,
  hasGetter,
  hasJsonForm,
  isArray,
  isLostInJson,
  isObject,
  isPlain,
  setOwn,
  tagOf,
} from "../values/objects.js";

export interface Snapshot {
  readonly payload: Dictionary;
  /** Each file, with the paths where the payload now has `null` instead, such as `variables.cover`. */
  readonly files: ReadonlyMap<Blob, readonly string[]>;
}

interface ValueRules {
  /** Whether the user gave a `json.stringify`. Bigints and class instances are then left for that function to write. */
  readonly hasOwnJson: boolean;
  /**
   * The declared type of a variable, or `""`. This parses the query, so it is called only for a value that looks like a
   * file.
   */
  typeOf(variable: string): string;
}

type Path = (string | number)[];

const AS_FILE = "To upload it, pass a File or a Blob";
const HIDDEN_CONTENT: readonly string[] = ["Map", "Set", "Promise"];

function refuse(path: Path, what: string, remedy = "Convert it first"): never {
  throw new GqlRequestError(
    "INVALID_REQUEST",
    `${path.join(".")} is ${what}, which JSON cannot carry. ${remedy}.`,
  );
}

/**
 * Refuses a value that looks like a file but is not a `Blob`: bytes, a stream, or React Native's `{ uri }`. A value
 * that JSON can write, such as a Buffer, is refused only in a variable of type `Upload`.
 */
function checkFileLike(path: Path, value: Dictionary, tag: string, { typeOf }: ValueRules): void {
  const isUpload = (): boolean => path[0] === "variables" && /^\[*Upload\b/.test(typeOf(`${path[1]}`));
  const isBinary = ArrayBuffer.isView(value) || tag.endsWith("ArrayBuffer");
  if (isBinary && (!hasJsonForm(value) || isUpload()))
    refuse(path, "binary data", `${AS_FILE}: new Blob([bytes]). Otherwise encode it as the server expects`);
  const isStreamLike = typeof value.pipe === "function" || typeof value.getReader === "function";
  if (isStreamLike && ((Symbol.asyncIterator in value && !hasJsonForm(value)) || isUpload()))
    refuse(path, "a stream", `${AS_FILE}, such as fs.openAsBlob(path) gives`);
  if (typeof value.uri === "string" && isUpload())
    refuse(path, "a reference to a file", `${AS_FILE}: await (await fetch(uri)).blob()`);
}

/** Whether JSON would lose an instance's content, as it writes `{}` for a Map or for a class that has only getters. */
function hidesContent(instance: Dictionary): boolean {
  const tag = tagOf(instance);
  if (HIDDEN_CONTENT.includes(tag)) return true;
  if (Object.keys(instance).length) return false;
  return tag !== "Object" || hasGetter(instance);
}

export function takeSnapshot(payload: object, rules: ValueRules): Snapshot {
  const files = new Map<Blob, string[]>();
  const path: Path = [];
  let fileCount = 0;

  function copyAt(step: string | number, value: unknown): unknown {
    path.push(step);
    const copied = copy(value);
    path.pop();
    return copied;
  }

  function copy(value: unknown): unknown {
    switch (typeof value) {
      case "number":
        return Number.isFinite(value) ? value : refuse(path, "NaN or an infinity");
      case "bigint":
        if (rules.hasOwnJson) return value;
        if ("toJSON" in Object(value)) return copyObject(Object(value));
        return refuse(path, "a bigint", "Convert it, or give the client json: { parse, stringify }");
      case "function":
      case "symbol":
        return refuse(path, `a ${typeof value}`);
      case "object":
        return value && copyObject(value as Dictionary);
      default:
        return value;
    }
  }

  function copyObject(value: Dictionary): unknown {
    // A Vue ref is sent as its value.
    if (value.__v_isRef === true) return copy(value.value);
    const tag = tagOf(value);
    if (tag === "File" || tag === "Blob") return takeOutFile(value as unknown as Blob);
    if (tag === "FileList") return copyContent(Array.from(value as unknown as FileList));
    checkFileLike(path, value, tag, rules);
    if (typeof value.toJSON !== "function") return copyContent(value);
    const json = value.toJSON(`${path.at(-1) ?? ""}`);
    if (json === null && isLostInJson(value)) refuse(path, "an invalid date", "Check what it was made from");
    if (rules.hasOwnJson && tag !== "Date" && !isPlain(value)) return value;
    return isObject(json) ? copyContent(json) : copy(json);
  }

  function copyContent(value: Dictionary | readonly unknown[]): unknown {
    if (isArray(value)) return Array.from(value, (item, index) => copyAt(index, item));
    if (isRawJson(value)) return value;
    const isInstance = !(isPlain(value) as boolean);
    if (isInstance && tagOf(value) === "String") return `${value}`;
    if (isInstance && hidesContent(value)) refuse(path, `a ${value.constructor.name || tagOf(value)}`);
    const filesBefore = fileCount;
    const copied: Dictionary = {};
    for (const key of Object.keys(value)) setOwn(copied, key, copyAt(key, value[key]));
    // The user's `stringify` gets the instance itself, unless a file inside the instance had to be replaced by `null`.
    return isInstance && rules.hasOwnJson && fileCount === filesBefore ? value : copied;
  }

  function takeOutFile(file: Blob): null {
    append(files, file, path.join("."));
    fileCount++;
    return null;
  }

  return { payload: copy(payload) as Dictionary, files };
}

/** Whether a value comes from `JSON.rawJSON`, on runtimes that have it. A copy would lose that marking. */
function isRawJson(value: unknown): boolean {
  return !!(JSON as { isRawJSON?: (value: unknown) => boolean }).isRawJSON?.(value);
}
