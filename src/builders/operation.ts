import { at, inConfig, start } from "../errors/place.js";
import { readDirectives } from "../language/literals.js";
import { readName } from "../language/names.js";
import { NONE } from "../language/nodes.js";
import { isArray, keysOf } from "../language/objects.js";
import { reserve } from "../language/table.js";
import type { Config, OperationKind } from "../types/options.js";
import type { Build } from "./build.js";
import { indexFragments, requireFields } from "./fragments.js";
import { separateRoots } from "./roots.js";
import { READER, readEntries, readEntry } from "./selections.js";

export function labelOf(kind: OperationKind): string {
  return kind === "query"
    ? "gqlQuery options"
    : kind === "mutation"
      ? "gqlMutation options"
      : "gqlSubscription options";
}

/**
 * Reads options into a tree, in one walk. Rarely, that walk learns something too late: a name it
 * made up is written further on, or text refers to what may come later. It then reads them once more.
 */
export function buildOperation(kind: OperationKind, options: unknown, config: Config, first?: Build): Build {
  const { operationName, variables, fragments, directives } = config;
  const walk: Build = {
    label: labelOf(kind),
    spent: 0,
    slots: new Map(),
    first,
    config,
    scope: undefined,
    lookups: 0,
    kind,
    name: "",
    declarations: "",
    values: {},
    directives: "",
    selections: NONE,
  };
  const place = start(walk);
  if (operationName) walk.name = readName(inConfig(place), operationName, "operationName");
  if (variables) {
    walk.scope = { variables };
    for (const name of keysOf(at(inConfig(place), "variables"), variables)) reserve(walk, name);
  }
  if (fragments) walk.configured = indexFragments(place, fragments);

  const roots = isArray(options) ? readEntries(place, options) : readEntry(place, options);
  if (directives) walk.directives = readDirectives(inConfig(place), directives, READER);
  walk.selections = isArray(roots) ? separateRoots(place, requireFields(place, roots)) : [roots];
  return walk.isStale && !first ? buildOperation(kind, options, config, walk) : walk;
}
