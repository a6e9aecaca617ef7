// Turns value nodes back into data, for the converters.
import { type Place, spend } from "../errors/place.js";
import type { Argument, Directive, Value } from "../language/nodes.js";
import { enumValue, rawValue, variable } from "./markers.js";
import { type Dictionary, setOwn } from "./objects.js";

/** What stands for the values that JSON lacks. */
export interface Spelling {
  /** `undefined` leaves a key out, and is `null` in a list, as a variable with no value is in GraphQL. */
  variable(name: string): unknown;
  enum(name: string): unknown;
  /** A number whose digits a JavaScript number would not give back, such as `1.0`. */
  digits(text: string): unknown;
}

/** Values as `args` takes them. */
export const AS_ARGS: Spelling = { variable: (name) => variable(name), enum: enumValue, digits: rawValue };

export function toData(place: Place, value: Value, spelling: Spelling): unknown {
  spend(place, 1);
  switch (value.kind) {
    case "list":
      return value.items.map((item) => toData(place, item, spelling) ?? null);
    case "object":
      return argumentsToData(place, value.fields, spelling);
    case "reference":
    case "variable":
      return spelling.variable(value.name);
    case "enum":
      return spelling.enum(value.text);
    case "number":
      return `${Number(value.text)}` === value.text && !isUnsafeWhole(value.text)
        ? Number(value.text)
        : spelling.digits(value.text);
    case "string":
      spend(place, value.text.length >> 6);
      return value.text.startsWith('"""')
        ? decodeBlockString(place, value.text.slice(3, -3))
        : decodeString(value.text.slice(1, -1));
    default:
      return JSON.parse(value.text);
  }
}

export function argumentsToData(place: Place, args: readonly Argument[], spelling: Spelling): Dictionary {
  const object: Dictionary = {};
  for (const { name, value } of args) {
    const data = toData(place, value, spelling);
    if (data !== undefined) setOwn(object, name, data);
  }
  return object;
}

export function directivesToData(
  place: Place,
  directives: readonly Directive[],
  spelling: Spelling,
): [name: string, args: Dictionary | true][] {
  spend(place, directives.length);
  return directives.map(({ name, args }) => [name, !args.length || argumentsToData(place, args, spelling)]);
}

/** Such a number may print as it was written, yet hold another value. */
function isUnsafeWhole(token: string): boolean {
  return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
}

function decodeString(body: string): string {
  return body.replace(/\\(?:u\{(\w+)\}|u\w{4}|.)/g, (sequence: string, hex?: string): string =>
    hex ? String.fromCodePoint(Number.parseInt(hex, 16)) : JSON.parse(`"${sequence}"`),
  );
}

/** The spec's `BlockStringValue()`: without the common indent, or blank lines at either end. */
function decodeBlockString(place: Place, body: string): string {
  // Lines count as values, and the split stops past that limit, so that a flood of them is refused early.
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
    .map((line, index) => line.slice(index && indent))
    .slice(start, end)
    .join("\n");
}
