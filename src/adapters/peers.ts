// Subclasses of gql-payload's and gql-query-builder's adapters rely on private methods that ours do not have.
import { fail, start } from "../errors/place.js";

const PRIVATE_METHODS: readonly string[] = [
  "operationTemplate",
  "queryDataArgumentAndTypeMap",
  "queryDataNameAndArgumentMap",
  "queryDataType",
  "queryFieldsMap",
];

function refuse(sentence: string): never {
  fail(start("adapter"), "INVALID_INPUT", sentence);
}

/** Whether the text of a subclass, or of a method that it has been given, calls `name`. */
function calls(layer: object | null, name: string): boolean {
  if (!layer) return false;
  const members = Object.values(Object.getOwnPropertyDescriptors(layer)).map(({ value }) => value);
  const call = new RegExp(`(?<!super)\\.${name}\\b(?!\\s*=[^=])`);
  return (
    members.some((each) => typeof each === "function" && call.test(`${each}`)) ||
    calls(Object.getPrototypeOf(layer), name)
  );
}

/** Refuses an override of such a method, which would silently do nothing. One that the subclass calls is its own. */
export function checkOverrides(adapter: object): void {
  const name = PRIVATE_METHODS.find((method) => method in adapter && !calls(adapter, method));
  if (!name) return;
  refuse(
    `${name}() would never be called. Override rootOptions(options) or operationWrapperTemplate(parts).`,
  );
}

export function refuseText(): never {
  refuse(
    "operationWrapperTemplate takes parts, not text. Pass on { ...parts, selections } with your changes.",
  );
}

/** Makes it an error for an override to use `parts` as the text that it gets in those libraries. */
export function withoutText<Parts extends object>(parts: Parts): Parts {
  return Object.defineProperty(parts, Symbol.toPrimitive, { value: refuseText });
}
