// `fromJson`: converts the objects of the json-to-graphql-query package.
import { at, below, expected, type Place, start } from "../errors/place.js";
import { readFragmentName, readKind, readName } from "../language/names.js";
import { NUMBER } from "../language/parser.js";
import type { Directives, Entry } from "../types/options.js";
import { enumValue, rawValue, variable } from "../values/markers.js";
import {
  checkKeys,
  type Dictionary,
  isArray,
  isDate,
  isObject,
  isPlain,
  isSkipped,
} from "../values/objects.js";
import {
  type Converted,
  type ConvertSpecial,
  cannotConvert,
  checkHead,
  convertArguments,
  itemsOf,
  keepVariablesForSpreads,
  mapNames,
  propertiesOf,
  readTypeAsDescriptor,
  shortestEntry,
  withoutEmpty,
  withValues,
} from "./entries.js";
import { classOf, JSON_KEYS } from "./json-values.js";

/** The options of `fromJson`. */
export interface FromJsonOptions {
  /** Keys to leave out, at any depth. */
  ignoreFields?: readonly string[] | undefined;
  /** Selects keys whose value is falsy too. Default: `false`. */
  includeFalsyKeys?: boolean | undefined;
  /** Values for `__variables`. */
  variables?: object | undefined;
  /** Sets `config.pretty`. Default: `false`. */
  pretty?: boolean | undefined;
}

interface Context {
  readonly ignored: ReadonlySet<unknown>;
  readonly includeFalsyKeys: unknown;
  readonly declared: Dictionary;
}

const convertSpecial: ConvertSpecial = (place, value) => {
  if (!isObject(value) || (isPlain(value) as boolean)) return undefined;
  const kind = classOf(value);
  const text = value.value as string;
  if (kind === "VariableType") return variable(text);
  // json-to-graphql-query's users write a number's exact digits as an EnumType, as in `new EnumType("1.0")`.
  if (kind === "EnumType")
    return typeof text === "string" && NUMBER.test(text) ? rawValue(text) : enumValue(text);
  // An instance with only a `value` may be an EnumType under an unknown class name, and must not be sent as data.
  if (`${Object.keys(value)}` === "value")
    cannotConvert(place, "this may be an EnumType or data. Import EnumType from gql-braid/convert.");
  return undefined;
};

function readDirectives(place: Place, node: Dictionary, { declared }: Context): Directives {
  // json-to-graphql-query strips the quotes from a directive's strings, so its users write a variable as "$name".
  const inDirective: ConvertSpecial = (here, value, isItem) =>
    typeof value === "string" && value[0] === "$" && Object.hasOwn(declared, value.slice(1))
      ? variable(value.slice(1))
      : convertSpecial(here, value, isItem);
  return mapNames(at(place, "__directives"), node.__directives || {}, (here, args) =>
    isSkipped(args) ? undefined : args === true || convertArguments(here, args, inDirective),
  ) as Directives;
}

/**
 * The entries that an object selects. `undefined` for a leaf, such as `{ __args: { id: 1 } }`, and `[]` if every
 * field is switched off, as in `{ id: false }`. `allowedKeys` are the reserved keys that the caller reads itself.
 */
function readSelections(
  place: Place,
  node: Dictionary,
  context: Context,
  allowedKeys: readonly string[],
): Entry[] | undefined {
  const entries: Entry[] = [];
  let isLeaf = !node.__on && !node.__all_on;
  for (const [here, key, value] of propertiesOf(place, node)) {
    if (context.ignored.has(key) || allowedKeys.includes(key) || key === "__on" || key === "__all_on")
      continue;
    // Crystallize's client writes undefined reserved keys and a stray `__typeName`. json-to-graphql-query ignores
    // both.
    if (JSON_KEYS.includes(key) && (value === undefined || key === "__typeName")) continue;
    if (JSON_KEYS.includes(key))
      cannotConvert(here, `this key has no meaning here. Use ${allowedKeys.join(", ")}.`);
    isLeaf = false;
    entries.push(readField(here, key, value, context));
  }
  for (const [here, name] of itemsOf(at(place, "__all_on"), node.__all_on || []))
    entries.push(`...${readFragmentName(here, name)}`);
  const on = at(place, "__on");
  for (const [here, fragment] of isArray(node.__on) ? itemsOf(on, node.__on) : [[on, node.__on] as const]) {
    if (fragment) entries.push(readInlineFragment(here, fragment, context));
  }
  return isLeaf ? undefined : entries.filter(Boolean);
}

function readInlineFragment(place: Place, node: unknown, context: Context): Entry {
  if (!isObject(node)) expected(place, "an object with __typeName");
  const operation = readName(place, node.__typeName, "__typeName");
  const fields = readSelections(below(place), node, context, ["__typeName", "__directives"]);
  return (
    !!fields?.length &&
    withoutEmpty({
      operation,
      inlineFragment: true,
      directives: readDirectives(place, node, context),
      fields,
    })
  );
}

function readField(place: Place, key: string, value: unknown, context: Context): Entry {
  // A list is sample data: its first object shows what to select.
  if (isArray(value)) {
    const sample = itemsOf(below(place), value).find(([, item]) => item && typeof item === "object");
    return readField(sample?.[0] ?? place, key, sample?.[1] ?? true, context);
  }
  if (!isObject(value) || isDate(value))
    return (
      !!(value || context.includeFalsyKeys) && shortestEntry(place, { operation: checkHead(place, key) })
    );
  const fields = readSelections(below(place), value, context, ["__args", "__aliasFor", "__directives"]);
  if (fields ? !fields.length : !Object.keys(value).length) return false;
  const name = isSkipped(value.__aliasFor) ? undefined : readName(place, value.__aliasFor, "__aliasFor");
  return shortestEntry(place, {
    operation: name ? { name, alias: readName(place, key) } : checkHead(place, key),
    args: convertArguments(at(place, "__args"), value.__args || {}, convertSpecial),
    directives: readDirectives(place, value, context),
    fields,
  });
}

/**
 * Reads an object written for json-to-graphql-query.
 *
 * @example
 * gqlPayload(fromJson({ query: { book: { __args: { id: 1 }, title: true } } }));
 */
export function fromJson(object: object, options?: FromJsonOptions | null): Converted {
  const settings = start("fromJson options");
  checkKeys(settings, options ?? {}, ["ignoreFields", "includeFalsyKeys", "variables", "pretty"]);
  const ignored = new Set(
    itemsOf(at(settings, "ignoreFields"), options?.ignoreFields ?? []).map(([, key]) => key),
  );

  const top = start("fromJson object");
  const operations = propertiesOf(top, object).filter(([, key, value]) => value && !ignored.has(key));
  if (operations.length !== 1) expected(top, 'one key: "query", "mutation" or "subscription"');
  const [[place, key, node]] = operations;
  const kind = readKind(place, key);
  if (!isObject(node)) expected(place, "an object");

  const declared = mapNames(at(place, "__variables"), node.__variables || {}, readTypeAsDescriptor);
  const context: Context = { ignored, includeFalsyKeys: options?.includeFalsyKeys, declared };
  const roots = readSelections(place, node, context, ["__name", "__variables", "__directives"]);
  if (!roots?.length) expected(place, "a field that is not switched off");
  const config = withoutEmpty({
    operationName: node.__name ? readName(place, node.__name, "__name") : undefined,
    variables: withValues(at(settings, "variables"), declared, options?.variables),
    directives: readDirectives(place, node, context),
    pretty: options?.pretty,
  });
  return keepVariablesForSpreads({ kind, options: roots, config }, Object.keys(declared));
}
