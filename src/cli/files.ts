// Reads and writes the command's text files.
import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Decodes UTF-8, or the UTF-16 that a PowerShell redirect writes. A schema starts with an ASCII character, so with
 * no byte order mark, the position of the zero byte shows the byte order.
 */
export function decode(bytes: Uint8Array, name: string): string {
  const [first, second] = bytes;
  let encoding = "utf-8";
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) encoding = "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) encoding = "utf-16be";
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    if (!text.startsWith("\0") && text[1] !== "\0") return text;
  } catch {
    // Invalid bytes get the error below.
  }
  throw new Error(`${name} is not UTF-8 or UTF-16 text. Save it as UTF-8.`);
}

/** `undefined` if there is no such file. */
export function readText(path: string): string | undefined {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw new Error(`cannot read ${path}: ${messageOf(error)}`);
  }
  return decode(bytes, path);
}

/** Writes a temporary file and renames it to `path`, so that a failure leaves an existing file unchanged. */
export function writeAtomically(path: string, text: string): void {
  const target = existsSync(path) ? realpathSync(path) : path;
  const draft = `${target}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(target), { recursive: true });
    try {
      writeFileSync(draft, text);
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw new Error(`cannot write ${path}: ${messageOf(error)}`);
  }
}
