// The first stage: reads options and a config into a `Tree`. Nothing is renamed, merged or printed yet.
import { at, expected, inConfig, type Place, start } from "../../errors/place.js";
import { readName } from "../../language/names.js";
import { NONE } from "../../language/nodes.js";
import type { Config, OperationKind } from "../../types/options.js";
import { isArray, keysOf } from "../../values/objects.js";
import type { Declaration } from "../../variables/declaration.js";
import { declare } from "../../variables/descriptor.js";
import { readEntries, readEntry, readFields } from "./entries.js";
import { indexConfigured, requireFields } from "./fragments.js";
import { type Dialect, inputOfVariable, type Reader } from "./reader.js";
import { noteUse, readDirectivesOf } from "./scopes.js";
import { markTopLevel } from "./siblings.js";
import type { Tree } from "./tree.js";

/** How error messages begin, for each kind of operation. */
export const LABELS: Readonly<Record<OperationKind, string>> = {
  query: "gqlQuery options",
  mutation: "gqlMutation options",
  subscription: "gqlSubscription options",
};

/** The dialect of `gqlQuery`, `gqlMutation` and `gqlSubscription`. */
export const DEFAULT_DIALECT: Dialect = { declare, declareEntry: declare, readEntry };

function readConfigVariables(
  { config, dialect }: Reader,
  place: Place,
  variables: unknown,
): Tree["configVariables"] {
  return new Map(
    keysOf(place, variables).map((name) => {
      let variable: Declaration | undefined;
      const read = (): Declaration => {
        variable ??= dialect.declare(
          at(place, name),
          readName(place, name, name),
          inputOfVariable(config, variables, name),
        );
        return variable;
      };
      return [name, read];
    }),
  );
}

/** Reads `config.keepVariables`. Each name counts as a use of `$name`, so the variable is declared. */
function readKept(reader: Reader, place: Place, names: unknown): readonly string[] {
  if (!isArray(names)) expected(place, "a list");
  for (const name of names) noteUse(reader, { kind: "reference", name: readName(place, name), place });
  return names as string[];
}

export function read(kind: OperationKind, options: unknown, config: Config, dialect: Dialect): Tree {
  const place = start(LABELS[kind]);
  const tree: Tree = {
    kind,
    name: "",
    nameOperation: undefined,
    place,
    selections: NONE,
    directives: NONE,
    mentions: [],
    printOrder: [],
    siblings: [],
    configVariables: undefined,
    fragmentVariables: [],
    used: new Set(),
    namedFields: undefined,
    kept: NONE,
    definitions: undefined,
  };
  const reader: Reader = {
    tree,
    config,
    dialect,
    readFields,
    definition: undefined,
    scope: undefined,
    root: 0,
  };
  const { operationName, nameOperation, variables, fragments, directives, keepVariables } = config;
  if (operationName) tree.name = readName(inConfig(place), operationName, "operationName");
  // Beside an adapter the config is not checked, and the key may be the adapter's own.
  else if (typeof nameOperation === "function") tree.nameOperation = nameOperation;
  if (variables) tree.configVariables = readConfigVariables(reader, inConfig(place, "variables"), variables);
  if (fragments) indexConfigured(reader, inConfig(place, "fragments"), fragments);
  const roots = isArray(options)
    ? readEntries(reader, place, options)
    : dialect.readEntry(reader, place, undefined, options);
  // The operation's directives and kept variables belong to no root, so they get an index of their own.
  reader.root++;
  if (directives) tree.directives = readDirectivesOf(reader, inConfig(place), directives);
  if (keepVariables) tree.kept = readKept(reader, inConfig(place, "keepVariables"), keepVariables);
  tree.selections = isArray(roots) ? requireFields(place, roots) : [roots];
  markTopLevel(tree);
  return tree;
}
