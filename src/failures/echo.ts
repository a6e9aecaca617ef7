// Servers echo what they were sent, as in `Value "try again in 9999 minutes" does not exist in "Role" enum`. That text
// may come from an end user, so words in a message count as the server's only if the request did not contain them.
// Skipping quoted text would not do, since servers also echo without quotes.
import { NAME } from "../language/names.js";
import type { GqlError } from "../types/response.js";
import { type Dictionary, isArray, isObject } from "../values/objects.js";

/** Whether some string of the request contains `words`, in any letter case. */
export type IsEcho = (words: string) => boolean;

/** A comment, a block string or a string. Comments are matched so that a quote inside one opens no string. */
const STRING_IN_QUERY = /#.*|"""[\s\S]*?(?<!\\)"""|"[^"\\]*(?:\\.[^"\\]*)*"/g;
const UNICODE_ESCAPE = /\\u(?:\{0*([\da-f]{1,4})\}|([\da-f]{4}))/gi;

/** The strings in some data, with those of its keys that cannot be the name of a variable or an input field. */
function stringsIn(data: unknown): string[] {
  if (isArray(data)) return data.flatMap(stringsIn);
  if (!isObject(data)) return typeof data === "string" ? [data] : [];
  return [...Object.keys(data).filter((key) => !NAME.test(key)), ...Object.values(data).flatMap(stringsIn)];
}

/** Every string of a payload, both with and without escapes, since a server may echo either form. */
function textSent({ query, ...data }: Dictionary): string {
  const literals = `${query}`.match(STRING_IN_QUERY)?.filter((text) => text[0] === '"') ?? [];
  const decoded = literals.map((text) =>
    text.replace(UNICODE_ESCAPE, (_, braced, plain) => String.fromCharCode(Number(`0x${braced ?? plain}`))),
  );
  const strings = stringsIn(data);
  return [...literals, ...decoded, ...strings, JSON.stringify(strings)].join("\n").toLowerCase();
}

/** The payload is searched only once a message matches some sign, which few do. */
export function echoesOf(payload: Dictionary): IsEcho {
  let sent: string | undefined;
  return (words) => {
    sent ??= textSent(payload);
    return sent.includes(words.toLowerCase());
  };
}

/** The server's own words: the first match of `pattern` in an error's message that is not an echo of the request. */
export function ownWords(error: GqlError, pattern: RegExp, isEcho?: IsEcho): RegExpMatchArray | undefined {
  const message: unknown = error?.message ?? error;
  if (typeof message !== "string" || !pattern.test(message)) return undefined;
  return [...message.matchAll(new RegExp(pattern, `${pattern.flags}g`))].find(([words]) => !isEcho?.(words));
}
