// Reads what it can of input that is meant for an adapter, which may mend the rest or have a grammar of its own.
import { GqlBuildError } from "../../errors/error.js";
import { start } from "../../errors/place.js";
import { NAME } from "../../language/names.js";
import { NONE } from "../../language/nodes.js";
import type { Config, OperationKind } from "../../types/options.js";
import { readDirectives, readLiteral } from "../../values/literals.js";
import { markerKind, variable } from "../../values/markers.js";
import { type Dictionary, isArray, isObject, isPlain } from "../../values/objects.js";
import { declaration } from "../../variables/declaration.js";
import { isOptions, readEntry } from "./entries.js";
import { read } from "./read.js";
import type { Dialect } from "./reader.js";
import type { Tree } from "./tree.js";

/** What `attempt` gives, or `otherwise` if it meets malformed input. */
export function orElse<T>(attempt: () => T, otherwise: T): T {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof GqlBuildError && error.code.startsWith("INVALID_")) return otherwise;
    throw error;
  }
}

function isReadable(input: unknown, reader: typeof readLiteral | typeof readDirectives): boolean {
  return orElse(
    () => !!reader(start(""), input, (place, name) => declaration(place, name, "", undefined)),
    false,
  );
}

function readableDirectives(directives: unknown): Config["directives"] {
  return isReadable(directives, readDirectives) ? (directives as Config["directives"]) : undefined;
}

/** An argument whose value is malformed still counts as given: it becomes a `$name` that means nothing. */
function readableArgs(args: unknown): unknown {
  if (!isPlain(args) || markerKind(args)) return args;
  const keep = (value: unknown): unknown =>
    value === undefined || isReadable(value, readLiteral) ? value : variable("__unknown");
  return Object.fromEntries(Object.entries(args).map(([name, value]) => [name, keep(value)]));
}

/** Options without what only the adapter can read. Their variables still get their types. */
function readableOptions(options: Dictionary): Dictionary {
  const { operation, variables, args, directives, fields, inlineFragment, fragment, namedFragment } = options;
  const alias =
    isObject(operation) && typeof operation.alias === "string" && NAME.test(operation.alias)
      ? operation.alias
      : undefined;
  return {
    operation: isObject(operation) ? { name: operation.name, alias } : operation,
    variables,
    args: readableArgs(args),
    directives: readableDirectives(directives),
    fields: isArray(fields) ? fields : undefined,
    inlineFragment,
    fragment,
    namedFragment,
  };
}

const readWhatIsReadable: typeof readEntry = (reader, list, index, entry) => {
  const { scope, isInOptions } = reader;
  const readable =
    isObject(entry) && isOptions(entry, entry.operation, !list.level) ? readableOptions(entry) : entry;
  const selections = orElse(() => readEntry(reader, list, index, readable), NONE);
  Object.assign(reader, { scope, isInOptions });
  return selections;
};

/** Of a config, only what may hold variables or enum values counts. */
function readableConfig({ variables, fragments, directives }: Config): Config {
  const copies = new Map<unknown, unknown>();
  function readableDefinition(definition: unknown): unknown {
    if (!isPlain(definition) || markerKind(definition)) return definition;
    const { name, on, fields } = definition;
    if (!copies.has(definition))
      copies.set(definition, { name, on, fields, directives: readableDirectives(definition.directives) });
    return copies.get(definition);
  }
  return {
    variables: isObject(variables) ? variables : undefined,
    fragments: isArray(fragments) ? (fragments.map(readableDefinition) as Config["fragments"]) : undefined,
    directives: readableDirectives(directives),
  };
}

/** `undefined` if nothing can be read. */
export function readLeniently(
  kind: OperationKind,
  options: unknown,
  config: Config,
  dialect: Dialect,
): Tree | undefined {
  return orElse(
    () => read(kind, options, readableConfig(config), { ...dialect, readEntry: readWhatIsReadable }),
    undefined,
  );
}
