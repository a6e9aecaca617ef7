// Turns parsed GraphQL values into JavaScript data, for the converters. literals.ts goes the other way.
import { type Place, spend } from "../errors/place.js";
import type { Argument, Directive, Value } from "../language/nodes.js";
import { enumValue, rawValue, variable } from "./markers.js";
import { type Dictionary, setOwn } from "./objects.js";

/** How a converter represents the GraphQL values that JSON has no form for. */
export interface ValueForms {
  /**
   * Represents `$name`. Returning `undefined` omits an object's key and gives `null` in a list, as GraphQL
   * does for a variable with no value.
   */
  variable(name: string): unknown;
  /** Represents an enum value, such as `YEAR`. */
  enum(name: string): unknown;
  /** Represents a number that JavaScript would print differently or might round, such as `1.0`. */
  digits(text: string): unknown;
}

/** Represents values as `args` takes them: with `variable()`, `enumValue()` and `rawValue()`. */
export const AS_ARGS: ValueForms = { variable: (name) => variable(name), enum: enumValue, digits: rawValue };

/** A parsed value as data. With `AS_ARGS`, `[1, YEAR]` gives `[1, enumValue("YEAR")]`. */
export function toData(place: Place, value: Value, forms: ValueForms): unknown {
  spend(place, 1);
  switch (value.kind) {
    case "list":
      return value.items.map((item) => toData(place, item, forms) ?? null);
    case "object":
      return argumentsToData(place, value.fields, forms);
    case "reference":
    case "variable":
      return forms.variable(value.name);
    case "enum":
      return forms.enum(value.text);
    case "number":
      return `${Number(value.text)}` === value.text && !isUnsafeInteger(value.text)
        ? Number(value.text)
        : forms.digits(value.text);
    case "string":
      spend(place, Math.floor(value.text.length / 64));
      return value.text.startsWith('"""')
        ? decodeBlockString(place, value.text.slice(3, -3))
        : decodeString(value.text.slice(1, -1));
    default:
      return JSON.parse(value.text);
  }
}

/** Arguments, or the fields of an input object, as an object: `(first: 2)` gives `{ first: 2 }`. */
export function argumentsToData(place: Place, args: readonly Argument[], forms: ValueForms): Dictionary {
  const object: Dictionary = {};
  for (const { name, value } of args) {
    const data = toData(place, value, forms);
    if (data !== undefined) setOwn(object, name, data);
  }
  return object;
}

/** Directives as pairs: `@live @cached(ttl: 5)` gives `[["live", true], ["cached", { ttl: 5 }]]`. */
export function directivesToData(
  place: Place,
  directives: readonly Directive[],
  forms: ValueForms,
): [name: string, args: Dictionary | true][] {
  spend(place, directives.length);
  return directives.map(({ name, args }) => [name, !args.length || argumentsToData(place, args, forms)]);
}

/**
 * Whether `token` is an integer too large for a JavaScript number to be sure of holding exactly.
 * `100000000000000100000` prints back unchanged, yet the number holds 100000000000000098304.
 */
function isUnsafeInteger(token: string): boolean {
  return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
}

/** Replaces the escapes in the text between a string's quotes. JSON has all of GraphQL's but `\u{1F600}`. */
function decodeString(body: string): string {
  return body.replace(/\\(?:u\{(\w+)\}|u\w{4}|.)/g, (sequence: string, hex?: string): string =>
    hex ? String.fromCodePoint(Number.parseInt(hex, 16)) : JSON.parse(`"${sequence}"`),
  );
}

/** The spec's `BlockStringValue()`: without the common indent, or blank lines at either end. */
function decodeBlockString(place: Place, body: string): string {
  // Each line counts towards the limit of a million values, so there is no need to split off more than that.
  const lines = body.replace(/\\"""/g, '"""').split(/\r\n?|\n/, 1e6);
  spend(place, lines.length);
  let indent = body.length;
  let start = -1;
  let end = 0;
  lines.forEach((line, index) => {
    const width = line.search(/[^ \t]/);
    if (width < 0) return;
    if (start < 0) start = index;
    if (index && width < indent) indent = width;
    end = index + 1;
  });
  return lines
    .map((line, index) => (index === 0 ? line : line.slice(indent)))
    .slice(start, end)
    .join("\n");
}
