// Refuses subclasses that were written for the adapters of gql-payload or gql-query-builder and would
// misbehave here. Such a subclass overrides a private method that our adapters never call, or expects
// `operationWrapperTemplate` to be given a string.
import { fail, start } from "../errors/place.js";

/** Methods that the adapters of those two libraries call while they build, and that ours do not have. */
const OTHER_LIBRARIES_PRIVATE_METHODS: readonly string[] = [
  "operationTemplate",
  "queryDataArgumentAndTypeMap",
  "queryDataNameAndArgumentMap",
  "queryDataType",
  "queryFieldsMap",
];

function refuse(sentence: string): never {
  fail(start("adapter"), "INVALID_INPUT", sentence);
}

/**
 * Whether any function of `object` or of its prototypes reads the method `name` in its source text. `this.name(…)`
 * and `this["name"](…)` count. `super.name(…)` and the assignment `this.name = …` do not, since an override has those too.
 * The source is read because behaviour cannot tell a subclass's own helper from a dead override: a helper may
 * be called only for some inputs, or after the payload is built. Released versions accept such subclasses,
 * and test/adapters/own-methods.test.ts holds examples. The price is that `.name` in a comment counts as a
 * call, and `this[key](…)` does not.
 */
function sourceMentions(object: object | null, name: string): boolean {
  if (!object) return false;
  const members = Object.values(Object.getOwnPropertyDescriptors(object)).map(({ value }) => value);
  const access = `\\.${name}\\b|(?<=[\\w)])\\[\\W${name}\\W\\]`;
  const mention = new RegExp(`(?<!super)(${access})(?!\\s*=[^=])`);
  return (
    members.some((each) => typeof each === "function" && mention.test(`${each}`)) ||
    sourceMentions(Object.getPrototypeOf(object), name)
  );
}

/**
 * Refuses an adapter that defines a method of `OTHER_LIBRARIES_PRIVATE_METHODS` and never calls the method itself, since
 * the override would silently do nothing.
 */
export function checkOverrides(adapter: object): void {
  const name = OTHER_LIBRARIES_PRIVATE_METHODS.find(
    (method) => method in adapter && !sourceMentions(adapter, method),
  );
  if (!name) return;
  refuse(
    `${name}() would never be called. Override rootOptions(options) or operationWrapperTemplate(parts).`,
  );
}

/** Throws the error for a subclass that treats the argument of `operationWrapperTemplate` as a string. */
export function refuseText(): never {
  refuse(
    "operationWrapperTemplate takes parts, not text. Pass on { ...parts, selections } with your changes.",
  );
}

/**
 * Returns `parts`, changed so that converting it to a string throws. Otherwise an override written for those
 * libraries, such as `"query { " + content + " }"`, would send `query { [object Object] }`.
 */
export function withStringGuard<Parts extends object>(parts: Parts): Parts {
  return Object.defineProperty(parts, Symbol.toPrimitive, { value: refuseText });
}
