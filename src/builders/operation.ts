import { at, startAt } from "../errors/place.js";
import { readDirectives } from "../language/literals.js";
import { readName } from "../language/names.js";
import { NONE } from "../language/nodes.js";
import { isArray, keysOf } from "../language/objects.js";
import type { Config, OperationKind } from "../types/options.js";
import type { Build } from "./build.js";
import { indexFragments, requireFields } from "./fragments.js";
import type { BuiltOperation } from "./render.js";
import { separateRoots } from "./roots.js";
import { READER, readEntries, readEntry } from "./selections.js";

export const LABELS: Readonly<Record<OperationKind, string>> = {
  query: "gqlQuery options",
  mutation: "gqlMutation options",
  subscription: "gqlSubscription options",
};

function isReserved(this: Build, name: string): unknown {
  const { config, configured, first } = this;
  return (
    Object.hasOwn(config.variables || NONE, name) ||
    configured?.has(name) ||
    first?.slots.has(name) ||
    first?.unknown?.has(name)
  );
}

/**
 * Reads options into a tree, in one walk. Rarely, that walk learns something too late: a name it
 * made up is written further on, or text refers to what may come later. It then reads them once more.
 */
export function buildOperation(
  kind: OperationKind,
  options: unknown,
  config: Config,
  first?: Build,
): BuiltOperation {
  const { operationName, variables, fragments } = config;
  const walk: Build = {
    label: LABELS[kind],
    spent: 0,
    slots: new Map(),
    invented: [],
    isReserved,
    declarations: "",
    values: {},
    config,
    scope: { variables: variables || NONE },
    lookups: 0,
    first,
  };
  const place = startAt(walk);
  const name = operationName ? readName(at(place, ["config.operationName"]), operationName) : "";
  if (variables) keysOf(at(place, ["config.variables"]), variables);
  if (fragments) walk.configured = indexFragments(place, fragments);

  const roots = isArray(options) ? readEntries(place, options) : readEntry(place, options, []);
  const directives = readDirectives(at(place, ["config"]), config.directives, READER);
  const selections = separateRoots(place, kind, requireFields(place, roots));
  if (!first && (walk.unknown || walk.invented.some((invented) => walk.slots.has(invented)))) {
    return buildOperation(kind, options, config, walk);
  }
  return { kind, name, declarations: walk.declarations, values: walk.values, directives, selections };
}
