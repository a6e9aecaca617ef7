// The direct path writes a plain call in one pass, with no tree. A call is plain if it holds only names, lists of
// fields, named options and `variables`, no key comes twice in a list, and a variable whose name comes again is a
// scalar. On any other input, right or wrong, a function here gives up by returning `undefined`, and the pipeline starts
// from the beginning. So the pipeline alone defines what a call means, and words each error.
// biome-ignore-all lint/style/useTemplate: V8 converts each part of a template to a string, and `+` spares that.
// biome-ignore-all lint/suspicious/noPrototypeBuiltins: in a `for…in` loop, V8 answers this form at no cost.
import { below, type Place, spend, start } from "../errors/place.js";
import { leafFor } from "../language/leaves.js";
import { printTypeAndDefault } from "../language/printer.js";
import type { Config, OperationKind } from "../types/options.js";
import type { Payload } from "../types/payload.js";
import { markerKind } from "../values/markers.js";
import { type Dictionary, isArray, isObject, isSkipped, keysOf } from "../values/objects.js";
import { checkContents } from "../variables/contents.js";
import type { Declaration } from "../variables/declaration.js";
import { declare, isNamedType, nonNull } from "../variables/descriptor.js";
import { inferScalar } from "../variables/infer.js";
import { createRenamer, hasRepeats } from "../variables/naming.js";
import { isParam } from "../variables/params.js";

/** What is gathered, besides the text, while the selections are written. */
interface Draft {
  readonly values: Dictionary;
  /** The variables that have been declared, in the order that the caller wrote them. Their contents are checked at the end. */
  readonly variables: PlainVariable[];
  /** The declarations so far, such as ` ($id: Int, $lang: String`, with no closing parenthesis. */
  declarations: string;
  /**
   * A stack of the names that must differ: the response keys of each list that is being written, and then the
   * arguments of the current field. A new array for each list would slow a merge by about 4%.
   */
  readonly names: string[];
  /** The height of that stack. */
  nameCount: number;
  /** Made when the first variable is renamed. */
  rename: ((name: string) => string) | undefined;
}

/** `type` is all that follows `$name: ` in the declaration. */
interface PlainVariable extends Pick<Declaration, "name" | "value" | "argument" | "type" | "place"> {
  /** The name that is sent, which differs from `name` after a collision. */
  sentAs: string;
}

/** A collision is compared with every earlier variable. Past this many, the pipeline's index is quicker. */
const MOST_TO_COMPARE = 500;

/**
 * Whether text is a name of at most 63 characters. A longer name counts towards the call's size limit, which is
 * left to the pipeline. Aliases and variable names are tested here and not by `leafFor`, because they may differ in
 * every root and would fill its cache.
 */
function isShortName(text: unknown): text is string {
  return typeof text === "string" && /^[_A-Za-z]\w{0,62}$/.test(text);
}

/** A shortcut past `declare` for a scalar, bare or in a descriptor such as `{ type: "ID", required: true, value }`. */
function readScalar(place: Place, name: string, input: unknown): PlainVariable | undefined {
  if (typeof input !== "object")
    return { name, sentAs: name, value: input, argument: name, type: inferScalar(place, input), place };
  if (!input || input.constructor !== Object || markerKind(input)) return undefined;
  for (const key in input) {
    const isKnown = key === "value" || key === "type" || key === "required" || key === "name";
    if (!isKnown || !Object.prototype.hasOwnProperty.call(input, key)) return undefined;
  }
  const { value, type: written, required, name: givenArgument = name } = input as Dictionary;
  if (value === undefined || typeof value === "object" || typeof value === "bigint") return undefined;
  const argument = givenArgument === name ? name : leafFor(givenArgument)?.key;
  if (!argument || argument !== givenArgument || (written !== undefined && !isNamedType(written)))
    return undefined;
  const inferred = inferScalar(place, value);
  const type = written ?? inferred;
  return { name, sentAs: name, value, argument, type: required ? nonNull(type) : type, place };
}

/** Reads any other variable as the pipeline does. Gives up on a param, and on a value that is written inline. */
function readOtherVariable(place: Place, name: string, input: unknown): PlainVariable | undefined {
  const variable = declare(place, name, input);
  if (variable.literal || isParam(variable.value)) return undefined;
  return {
    name,
    sentAs: name,
    value: variable.value,
    argument: variable.argument,
    type: printTypeAndDefault(variable),
    place,
  };
}

/** Takes the names from `first` upwards off the stack, and says whether they all differ. */
function popDistinct(draft: Draft, first: number): boolean {
  const end = draft.nameCount;
  draft.nameCount = first;
  return !hasRepeats(draft.names, first, end);
}

/**
 * The variable to send for a scalar whose name is in use: an equal earlier variable, or else `scalar` under a new name.
 * Gives up if no earlier variable was written with that name: then a renamed variable has taken it, which it must not.
 */
function resolveCollision(draft: Draft, scalar: PlainVariable | undefined): PlainVariable | undefined {
  if (!scalar || draft.variables.length > MOST_TO_COMPARE) return undefined;
  let isWritten = false;
  for (const earlier of draft.variables) {
    if (earlier.name !== scalar.name) continue;
    if (earlier.value === scalar.value && earlier.type === scalar.type) return earlier;
    isWritten = true;
  }
  if (!isWritten) return undefined;
  draft.rename ??= createRenamer((name) => Object.hasOwn(draft.values, name));
  scalar.sentAs = draft.rename(scalar.name);
  return scalar;
}

/** Appends a field's `variables` as its arguments, and then its `fields`, whose variables are declared first. */
function writeArgumentsAndFields(
  draft: Draft,
  place: Place,
  before: string,
  variables: unknown,
  fields: unknown,
): string | undefined {
  if (!isObject(variables)) return undefined;
  let text = before;
  let declarations = "";
  const first = draft.nameCount;
  for (const name in variables) {
    // `resolveCollision` accepts only the name of an earlier variable, so a name in use needs no test.
    const isInUse = name in draft.values;
    if (!Object.prototype.hasOwnProperty.call(variables, name) || !(isInUse || isShortName(name)))
      return undefined;
    const input = variables[name];
    const scalar = readScalar(place, name, input);
    const variable = scalar ?? readOtherVariable(place, name, input);
    const sent = isInUse ? resolveCollision(draft, scalar) : variable;
    if (!variable || !sent) return undefined;
    spend(place, 2);
    text = text + ((draft.nameCount > first ? ", " : " (") + variable.argument + ": $" + sent.sentAs);
    draft.names[draft.nameCount++] = variable.argument;
    if (sent !== variable) continue;
    draft.variables.push(sent);
    draft.values[sent.sentAs] = sent.value;
    declarations = (declarations ? declarations + ", $" + sent.sentAs : sent.sentAs) + ": " + sent.type;
  }
  // `variables` looks empty, but may be a Map, whose entries the loop does not see. `keysOf` throws for a Map.
  if (draft.nameCount === first)
    return keysOf(place, variables) && writeFields(draft, below(place), text, fields);
  if (!popDistinct(draft, first)) return undefined;
  const whole = writeFields(draft, below(place), text + ")", fields);
  if (declarations)
    draft.declarations = draft.declarations + (draft.declarations ? ", $" : " ($") + declarations;
  return whole;
}

/**
 * Appends `"name"` or `"alias: name"`, or `"name"` with `alias` before it. Like every `write` function, it returns
 * `before` with the new text added. The response key is pushed on `draft.names`.
 */
function writeName(draft: Draft, before: string, text: unknown, alias?: unknown): string | undefined {
  const leaf = leafFor(text);
  if (!leaf || (alias !== undefined && !(leaf.name === text && isShortName(alias)))) return undefined;
  const key = alias ?? leaf.key;
  draft.names[draft.nameCount++] = key;
  return before + (key === leaf.name ? leaf.spacedName : " " + key + ":" + leaf.spacedName);
}

/** Appends `{ name, alias }`. */
function writeAliased(draft: Draft, before: string, operation: Dictionary): string | undefined {
  for (const key in operation) if (key !== "name" && key !== "alias") return undefined;
  return writeName(draft, before, operation.name, operation.alias ?? operation.name);
}

/** Appends the `variables` and `fields` of options to `head`, the text so far, which ends with their `operation`. */
function writeOptions(
  draft: Draft,
  place: Place,
  head: string | undefined,
  options: Dictionary,
): string | undefined {
  for (const key in options)
    if (key !== "operation" && key !== "variables" && key !== "fields") return undefined;
  // The loop above does not see keys that are getters of a class.
  const other =
    options.args ?? options.directives ?? options.inlineFragment ?? options.fragment ?? options.namedFragment;
  if (!head || other !== undefined) return undefined;
  const { variables, fields } = options;
  return isSkipped(variables)
    ? writeFields(draft, below(place), head, fields)
    : writeArgumentsAndFields(draft, place, head, variables, fields);
}

/** Appends each key of `{ name: fields }` or `{ name: options }`. */
function writeKeys(draft: Draft, place: Place, before: string, entry: Dictionary): string | undefined {
  // These are options that lack their `operation`, or a `fragment()`.
  if ("operation" in entry || (!place.level && "fields" in entry) || markerKind(entry)) return undefined;
  let text: string | undefined;
  for (const name in entry) {
    if (!Object.prototype.hasOwnProperty.call(entry, name)) return undefined;
    if (text) spend(place, 1);
    text ??= before;
    const value = entry[name];
    if (isObject(value))
      text = writeOptions(draft, place, writeName(draft, text, value.operation, name), value);
    else if (!isSkipped(value)) {
      const head = writeName(draft, text, name);
      text = head && writeFields(draft, below(place), head, value);
    }
    if (!text) return undefined;
  }
  return text;
}

/** Appends a list of entries in braces, or nothing if the list selects nothing. */
function writeFields(draft: Draft, place: Place, before: string, entries: unknown): string | undefined {
  if (!Array.isArray(entries)) return isSkipped(entries) ? before : undefined;
  spend(place, entries.length);
  const first = draft.nameCount;
  let text: string | undefined = before + " {";
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index];
    const leaf = typeof entry === "string" && leafFor(entry);
    // Most entries are bare names.
    if (leaf && leaf.key === entry) {
      text += leaf.spacedName;
      draft.names[draft.nameCount++] = entry;
      continue;
    }
    if (entry && typeof entry === "object") {
      const { operation } = entry;
      if (operation === undefined) text = writeKeys(draft, place, text, entry);
      else {
        const head = isObject(operation)
          ? writeAliased(draft, text, operation)
          : writeName(draft, text, operation);
        text = writeOptions(draft, place, head, entry);
      }
    } else if (!isSkipped(entry)) text = writeName(draft, text, entry);
    // A list that repeats one field, as `ids.map(book)` does, is given up at its second entry and not at its end.
    const last = draft.nameCount - 1;
    if (!text || (last > first && draft.names[last] === draft.names[first])) return undefined;
  }
  if (draft.nameCount === first) return before;
  return popDistinct(draft, first) ? text + " }" : undefined;
}

/** The payload of a plain call, or `undefined` for any other call. */
export function buildDirectly(kind: OperationKind, options: unknown, config: Config): Payload | undefined {
  const { operationName: name, fragments, variables, keepVariables, directives, pretty, strict } = config;
  if (
    fragments ||
    variables ||
    keepVariables ||
    directives ||
    pretty ||
    strict ||
    config.descriptors === false
  )
    return undefined;
  if (name ? !isShortName(name) : config.nameOperation) return undefined;
  const draft: Draft = {
    values: {},
    variables: [],
    declarations: "",
    names: [],
    nameCount: 0,
    rename: undefined,
  };
  try {
    const selections = writeFields(draft, start(""), "", isArray(options) ? options : [options]);
    if (!selections) return undefined;
    checkContents(draft.variables);
    const query =
      (name ? kind + " " + name : kind) + (draft.declarations && draft.declarations + ")") + selections;
    const payload: Payload = { query, variables: draft.values };
    if (name && config.includeOperationName) payload.operationName = name;
    return payload;
  } catch {
    // A check that both paths share has failed. The pipeline meets the same fault, and knows where it is.
    return undefined;
  }
}
