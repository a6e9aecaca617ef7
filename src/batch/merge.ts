// Merges parsed payloads into one operation. Variables and fragments are named by the builders' own registry.
import type { Operation } from "../builders/render.js";
import { checkNameOperation, nameAfterRoots } from "../builders/settle/operation-name.js";
import { rekey } from "../builders/settle/rekey.js";
import { fail, inConfig, type Place, start } from "../errors/place.js";
import { collectFields, flatMap } from "../language/collect.js";
import { readName } from "../language/names.js";
import { NONE, type Selection } from "../language/nodes.js";
import { printDirectives } from "../language/printer.js";
import type { OperationKind, OutputConfig } from "../types/options.js";
import { checkKeys } from "../values/objects.js";
import { createRenamer } from "../variables/naming.js";
import { assignNames, declarationsOf, findEqualNodes, valuesOf } from "../variables/registry.js";
import { type BoundPart, bindPart } from "./bind.js";
import { LABEL, type Part, placeOfPart } from "./part.js";

/**
 * For one payload: each root response key as it was written, and its key in the batch, such as `book` to `book_2`.
 */
export type Keys = ReadonlyMap<string, string>;

/** How the merged request is named and laid out. */
export interface BatchConfig extends OutputConfig {
  /**
   * Names a request that has no `operationName`. `roots` holds the names of all root fields, in order, and `names`
   * the operation names of the payloads that have one.
   */
  nameOperation?:
    | ((operation: { kind: OperationKind; roots: readonly string[]; names: readonly string[] }) => string)
    | undefined;
}

/** Merges payloads so that no two share a response key. Also returns each payload with its new keys. */
export function mergeParts(
  parts: readonly Part[],
  config: BatchConfig,
): { operation: Operation; keys: Keys[]; parts: BoundPart[] } {
  const { kind } = parts[0].operation;
  const place = start(LABEL);
  checkKeys(inConfig(place), config, ["operationName", "nameOperation", "pretty", "includeOperationName"]);
  checkNameOperation(inConfig(place), config);
  const name = config.operationName ? readName(inConfig(place), config.operationName, "operationName") : "";

  const places = parts.map((_, index) => placeOfPart(place, parts, index));
  const bound = parts.map((part, index) => bindPart(places[index], part, index));
  const fragments = flatMap(bound, (part) => part.fragments);
  checkDirectives(places, bound);
  const keys = separateKeys(places, bound);
  const rekeyed = bound.map((part, index) => ({
    ...part,
    selections: rekey(places[index], part.selections, ({ key }) => keys[index].get(key) ?? key, fragments),
  }));
  const selections = flatMap(rekeyed, (part) => part.selections);
  // Only the first payload's operation directives are printed, so variables that only later payloads' directives
  // use are dropped.
  const variables = flatMap(bound, (part, index) =>
    index && part.onlyInDirectives.length
      ? part.variables.filter((each) => !part.onlyInDirectives.includes(each))
      : part.variables,
  );
  const reservedFragments = flatMap(parts, ({ document }) => document.fragments.keys());
  const naming = assignNames({ variables, fragments }, kind, { reservedFragments });

  const declared = declarationsOf(variables, naming);
  // An absent value must stay absent, even for a server that is called without JSON in between.
  const values = valuesOf(declared.filter(({ value }) => value !== undefined));
  const { replacements } = naming;
  return {
    operation: {
      kind,
      name: name || nameBatch(place, parts, selections, config),
      variables: declared,
      values,
      directives: bound[0].directives,
      selections,
      replacements,
    },
    keys,
    parts: rekeyed,
  };
}

/** The name that `nameOperation` gives the merged operation, or `""`. */
function nameBatch(
  place: Place,
  parts: readonly Part[],
  selections: readonly Selection[],
  { nameOperation }: BatchConfig,
): string {
  if (!nameOperation) return "";
  const { kind } = parts[0].operation;
  const names = parts.map(({ operation }) => operation.name).filter(Boolean);
  return nameAfterRoots(place, selections, (roots) => nameOperation({ kind, roots, names }));
}

/** A request has one list of operation directives, so every payload must have the same list, with equal values. */
function checkDirectives(places: readonly Place[], parts: readonly BoundPart[]): void {
  if (!parts.some(({ directives }) => directives.length)) return;
  const equality = findEqualNodes({
    variables: flatMap(parts, ({ variables }) => variables),
    fragments: NONE,
  });
  const texts = parts.map(({ directives }) => printDirectives(directives, equality));
  const odd = texts.findIndex((text) => text !== texts[0]);
  if (odd >= 0)
    fail(
      places[odd],
      "CANNOT_BATCH",
      "its operation directives differ from the first payload's. Send it apart.",
    );
}

/** Gives a new key to each root key that an earlier payload has, even if the two fields are equal. */
function separateKeys(places: readonly Place[], parts: readonly BoundPart[]): Keys[] {
  const keysByPart = parts.map(({ selections }, index) => [
    ...collectFields(places[index], selections).keys(),
  ]);
  const written = new Set(flatMap(keysByPart, (keys) => keys));
  const rename = createRenamer((key) => written.has(key));
  const taken = new Set<string>();
  return keysByPart.map((own) => {
    const renamed = new Map(own.map((key) => [key, taken.has(key) ? rename(key) : key]));
    for (const key of own) taken.add(key);
    return renamed;
  });
}
