// The direct path writes a plain call in one pass, with no tree. A call is plain if it holds only names, lists of
// fields and `variables`, and no key or variable comes twice. On any other input, right or wrong, a function here gives
// up by returning `undefined`, and the pipeline starts from the beginning. So the pipeline alone defines what a call
// means, and words each error.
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
import { hasRepeats } from "../variables/naming.js";
import { isParam } from "../variables/params.js";

/** What is gathered, besides the text, while the selections are written. */
interface Draft {
  readonly values: Dictionary;
  /** The variables whose values may be objects or lists. Their contents are checked together, at the end. */
  readonly toCheck: Declaration[];
  /** The declarations so far, such as ` ($id: Int, $lang: String`, with no closing parenthesis. */
  declarations: string;
  /** The response key of the field that was just appended, from which `writeFields` finds repeated keys. */
  lastKey: string;
}

/** `type` is all that follows `$name: ` in the declaration. */
type PlainVariable = Pick<Declaration, "value" | "argument" | "type">;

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
  if (typeof input !== "object") return { value: input, argument: name, type: inferScalar(place, input) };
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
  return { value, argument, type: required ? nonNull(type) : type };
}

/** Reads any other variable as the pipeline does. Gives up on a param, and on a value that is written inline. */
function readOtherVariable(
  draft: Draft,
  place: Place,
  name: string,
  input: unknown,
): PlainVariable | undefined {
  const variable = declare(place, name, input);
  if (variable.literal || isParam(variable.value)) return undefined;
  draft.toCheck.push(variable);
  return { value: variable.value, argument: variable.argument, type: printTypeAndDefault(variable) };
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
  let argumentNames: string[] | undefined;
  for (const name in variables) {
    if (!Object.prototype.hasOwnProperty.call(variables, name) || !isShortName(name) || name in draft.values)
      return undefined;
    const input = variables[name];
    const variable = readScalar(place, name, input) ?? readOtherVariable(draft, place, name, input);
    if (!variable) return undefined;
    spend(place, 2);
    draft.values[name] = variable.value;
    text = text + (argumentNames ? ", " : " (") + variable.argument + ": $" + name;
    declarations = (argumentNames ? declarations + ", $" + name : name) + ": " + variable.type;
    if (argumentNames) argumentNames.push(variable.argument);
    else argumentNames = [variable.argument];
  }
  // `variables` looks empty, but may be a Map, whose entries the loop does not see. `keysOf` throws for a Map.
  if (!argumentNames) return keysOf(place, variables) && writeFields(draft, below(place), text, fields);
  if (hasRepeats(argumentNames)) return undefined;
  const whole = writeFields(draft, below(place), text + ")", fields);
  draft.declarations = draft.declarations + (draft.declarations ? ", $" : " ($") + declarations;
  return whole;
}

/** Appends `"name"` or `"alias: name"`. */
function writeName(draft: Draft, before: string, text: unknown): string | undefined {
  const leaf = leafFor(text);
  if (!leaf) return undefined;
  draft.lastKey = leaf.key;
  return (leaf.key === leaf.name ? before : before + " " + leaf.key + ":") + leaf.spacedName;
}

/** Appends `{ name, alias }`. */
function writeAliased(draft: Draft, before: string, operation: Dictionary): string | undefined {
  for (const key in operation) if (key !== "name" && key !== "alias") return undefined;
  const { name, alias = name } = operation;
  const leaf = leafFor(name);
  if (!leaf || leaf.key !== name || !isShortName(alias)) return undefined;
  draft.lastKey = alias;
  return (alias === name ? before : before + (" " + alias + ":")) + leaf.spacedName;
}

/**
 * Appends `{ operation, variables, fields }`. Like every `write` function, it returns `before` with the new text
 * added.
 */
function writeOptions(
  draft: Draft,
  place: Place,
  before: string,
  options: Dictionary,
  operation: unknown,
): string | undefined {
  for (const key in options)
    if (key !== "operation" && key !== "variables" && key !== "fields") return undefined;
  // The loop above does not see keys that are getters of a class.
  const other =
    options.args ?? options.directives ?? options.inlineFragment ?? options.fragment ?? options.namedFragment;
  if (other !== undefined) return undefined;
  const head = isObject(operation)
    ? writeAliased(draft, before, operation)
    : writeName(draft, before, operation);
  if (!head) return undefined;
  const { variables, fields } = options;
  return isSkipped(variables)
    ? writeFields(draft, below(place), head, fields)
    : writeArgumentsAndFields(draft, place, head, variables, fields);
}

/** Appends `{ name: fields }`, with just one name. */
function writeNested(draft: Draft, place: Place, before: string, entry: Dictionary): string | undefined {
  // At the root, `{ fields }` is options that lack their `operation`.
  if (!place.level && "fields" in entry) return undefined;
  let text: string | undefined;
  for (const name in entry) {
    const fields = entry[name];
    if (text || !fields || !Object.prototype.hasOwnProperty.call(entry, name) || markerKind(entry))
      return undefined;
    const head = writeName(draft, before, name);
    text = head && writeFields(draft, below(place), head, fields);
    if (!text) return undefined;
  }
  return text;
}

/** Appends a list of entries in braces, or nothing if the list selects nothing. `draft.lastKey` is left as it was found. */
function writeFields(draft: Draft, place: Place, before: string, entries: unknown): string | undefined {
  if (!Array.isArray(entries)) return isSkipped(entries) ? before : undefined;
  spend(place, entries.length);
  const ownerKey = draft.lastKey;
  const keys: string[] = Array(entries.length);
  let count = 0;
  let text: string | undefined = before + " {";
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index];
    const leaf = typeof entry === "string" && leafFor(entry);
    // Most entries are bare names.
    if (leaf && leaf.key === entry) {
      text += leaf.spacedName;
      keys[count++] = entry;
      continue;
    }
    if (entry && typeof entry === "object") {
      const { operation } = entry;
      text =
        operation === undefined
          ? writeNested(draft, place, text, entry)
          : writeOptions(draft, place, text, entry, operation);
    } else if (isSkipped(entry)) continue;
    else text = writeName(draft, text, entry);
    if (!text) return undefined;
    keys[count++] = draft.lastKey;
  }
  if (count < keys.length) keys.length = count;
  if (hasRepeats(keys)) return undefined;
  draft.lastKey = ownerKey;
  return count ? text + " }" : before;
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
  const draft: Draft = { values: {}, toCheck: [], declarations: "", lastKey: "" };
  try {
    const selections = writeFields(draft, start(""), "", isArray(options) ? options : [options]);
    if (!selections) return undefined;
    checkContents(draft.toCheck);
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
