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
import { messageOf } from "./message.js";

/** UTF-8, or UTF-16 as a PowerShell redirect writes it. Schemas start with ASCII, so a zero byte shows the order. */
export function decode(bytes: Uint8Array, name: string): string {
  const [first, second] = bytes;
  let encoding = "utf-8";
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) encoding = "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) encoding = "utf-16be";
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    if (!text.startsWith("\0") && text[1] !== "\0") return text;
  } catch {
    // Falls through to the one message.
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

/** The file is either whole and new, or as it was. */
export function writeWhole(path: string, text: string): void {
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
