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

export function checkOverrides(adapter: object): void {
  const name = PRIVATE_METHODS.find((method) => method in adapter);
  if (name)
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
