import { at, startAt } from "../errors/place.js";
import { readDirectives } from "../language/literals.js";
import { readName } from "../language/names.js";
import { NONE } from "../language/nodes.js";
import { isArray, keysOf } from "../language/objects.js";
import { createTable } from "../language/table.js";
import type { Config, OperationKind } from "../types/options.js";
import type { Build } from "./build.js";
import { requireFields } from "./fragments.js";
import type { BuiltOperation } from "./render.js";
import { separateRoots } from "./roots.js";
import { READER, readEntries, readEntry } from "./selections.js";

export const LABELS: Readonly<Record<OperationKind, string>> = {
  query: "gqlQuery options",
  mutation: "gqlMutation options",
  subscription: "gqlSubscription options",
};

/**
 * Reads options into a tree, in one walk. Rarely, that walk learns something too late: a name it
 * made up is written further on, or text refers to what comes later. It then reads them once more.
 */
export function buildOperation(
  kind: OperationKind,
  options: unknown,
  config: Config,
  first?: Build,
): BuiltOperation {
  const variables = config.variables || NONE;
  const walk: Build = {
    label: LABELS[kind],
    spent: 0,
    variables: createTable({
      has: (name) => Object.hasOwn(variables, name) || !!first?.variables.slots.has(name),
    }),
    declarations: "",
    values: {},
    config,
    scope: { variables, parent: undefined },
    lookups: 0,
    first,
  };
  const place = startAt(walk);
  const name = config.operationName
    ? readName(at(place, ["config.operationName"]), config.operationName)
    : "";
  if (variables !== NONE) keysOf(at(place, ["config.variables"]), variables);

  const roots = isArray(options) ? readEntries(place, options) : readEntry(place, options, []);
  const directives = config.directives
    ? readDirectives(at(place, ["config"]), config.directives, READER)
    : "";
  const selections = separateRoots(place, kind, requireFields(place, roots));
  if (!first && learntTooLate(walk)) return buildOperation(kind, options, config, walk);
  return { kind, name, declarations: walk.declarations, values: walk.values, directives, selections };
}

function learntTooLate({ isIncomplete, variables, fragments }: Build): boolean | undefined {
  return (
    isIncomplete ||
    variables.invented.some((name) => variables.slots.has(name)) ||
    fragments?.invented.some((name) => fragments.slots.has(name) || fragments.unknown.has(name)) ||
    (fragments && [...fragments.unknown].some((name) => fragments.slots.has(name)))
  );
}
