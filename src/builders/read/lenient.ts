// Reads input that is meant for a user's adapter, and skips whatever is malformed. The adapter may have a grammar
// of its own, so input that the builders would refuse is no error here.
import { GqlBuildError } from "../../errors/error.js";
import { start } from "../../errors/place.js";
import { NAME } from "../../language/names.js";
import { NONE } from "../../language/nodes.js";
import { isAst } from "../../language/source.js";
import type { Config, OperationKind } from "../../types/options.js";
import { readDirectives, readLiteral } from "../../values/literals.js";
import { markerKind, variable } from "../../values/markers.js";
import { type Dictionary, isArray, isObject, isPlain } from "../../values/objects.js";
import { declaration } from "../../variables/declaration.js";
import { isNamedOptions, isOptions } from "./entries.js";
import { read } from "./read.js";
import type { Dialect } from "./reader.js";
import type { Tree } from "./tree.js";

export function isAboutMalformedInput(error: unknown): boolean {
  return error instanceof GqlBuildError && error.code.startsWith("INVALID_");
}

/** The result of `attempt`, or `otherwise` if `attempt` throws an error about malformed input. */
export function orElse<T>(attempt: () => T, otherwise: T): T {
  try {
    return attempt();
  } catch (error) {
    if (isAboutMalformedInput(error)) return otherwise;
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

/** Replaces each malformed value by a placeholder variable, so that a schema still sees the argument as given. */
function readableArgs(args: unknown): unknown {
  if (!isPlain(args) || markerKind(args)) return args;
  const keep = (value: unknown): unknown =>
    value === undefined || isReadable(value, readLiteral) ? value : variable("__unknown");
  return Object.fromEntries(Object.entries(args).map(([name, value]) => [name, keep(value)]));
}

/** Options without unknown keys and malformed parts, so that the field and its variables can still be read. */
function readableOptions({ readLiteral }: Dialect, options: Dictionary): Dictionary {
  const { operation, variables, args, directives, fields, inlineFragment, fragment, namedFragment } = options;
  const alias =
    isObject(operation) && typeof operation.alias === "string" && NAME.test(operation.alias)
      ? operation.alias
      : undefined;
  return {
    operation: isObject(operation) ? { name: operation.name, alias } : operation,
    variables,
    // A dialect that reads literals itself takes more values, such as a Decimal, and puts off its own errors.
    args: readLiteral ? args : readableArgs(args),
    directives: readableDirectives(directives),
    fields: isArray(fields) ? fields : undefined,
    inlineFragment,
    fragment,
    namedFragment,
  };
}

/** An entry in which the options, whether bare or under a name, have been made readable. */
function readableEntry(dialect: Dialect, entry: unknown, isRoot: boolean): unknown {
  if (!isObject(entry) || markerKind(entry)) return entry;
  if (isOptions(entry, entry.operation, isRoot)) return readableOptions(dialect, entry);
  return Object.fromEntries(
    Object.entries(entry).map(([key, value]) => [
      key,
      isNamedOptions(value) ? readableOptions(dialect, value) : value,
    ]),
  );
}

/** Reads entries as `dialect` does, but a malformed entry selects nothing. */
function skippingMalformed(dialect: Dialect): Dialect["readEntry"] {
  return (reader, list, index, entry, entries) => {
    const { scope } = reader;
    const readable = readableEntry(dialect, entry, !list.level);
    const selections = orElse(() => dialect.readEntry(reader, list, index, readable, entries), NONE);
    // An entry that failed halfway has not restored the scope.
    reader.scope = scope;
    return selections;
  };
}

/** The parts of a config that may hold variables or enum values. */
function readableConfig({ variables, fragments, directives, descriptors }: Config): Config {
  const copies = new Map<unknown, unknown>();
  function readableDefinition(definition: unknown): unknown {
    if (!isPlain(definition) || markerKind(definition) || isAst(definition)) return definition;
    const { name, on, fields } = definition;
    if (!copies.has(definition))
      copies.set(definition, { name, on, fields, directives: readableDirectives(definition.directives) });
    return copies.get(definition);
  }
  return {
    variables: isObject(variables) ? variables : undefined,
    fragments: isArray(fragments) ? (fragments.map(readableDefinition) as Config["fragments"]) : undefined,
    directives: readableDirectives(directives),
    descriptors,
  };
}

/** As `read`, but skips malformed parts. Returns `undefined` if nothing can be read. */
export function readLeniently(
  kind: OperationKind,
  options: unknown,
  config: Config,
  dialect: Dialect,
): Tree | undefined {
  return orElse(
    () => read(kind, options, readableConfig(config), { ...dialect, readEntry: skippingMalformed(dialect) }),
    undefined,
  );
}
