import { SORTED } from "../builders/conflicts.js";
import { rekey } from "../builders/keys.js";
import type { Operation } from "../builders/render.js";
import { at, fail, inConfig, type Place, start } from "../errors/place.js";
import { parseText } from "../language/lexer.js";
import { readName } from "../language/names.js";
import type { Selection } from "../language/nodes.js";
import { checkKeys } from "../language/objects.js";
import { parseDirectives } from "../language/parser.js";
import { nextName, reserve } from "../language/table.js";
import type { OutputConfig } from "../types/options.js";
import type { Registry } from "../variables/registry.js";
import { bindPart } from "./bind.js";
import { LABEL, type Part } from "./part.js";

/** For one payload: each response key that it wrote, and the key it has in the batch. */
export type Keys = ReadonlyMap<string, string>;

/** Joins payloads into one operation in which no two share a response key. */
export function mergeParts(
  parts: readonly Part[],
  config: OutputConfig,
): { operation: Operation; keys: Keys[] } {
  const { kind } = parts[0].operation;
  const walk: Registry = { label: LABEL, spent: 0, slots: new Map(), declarations: "", values: {} };
  const place = start(walk);
  checkKeys(inConfig(place), config, ["operationName", "pretty", "includeOperationName"]);
  const name = config.operationName ? readName(inConfig(place), config.operationName, "operationName") : "";

  for (const { document, operation } of parts) {
    for (const variable of operation.variables) reserve(walk, variable.name);
    for (const fragment of document.fragments.keys()) reserve(walk, fragment);
  }
  const bound = parts.map((part, index) => bindPart(at(place, index), part));
  const sorted = bound.map(
    ({ directives }) => directives && parseText(place, directives, parseDirectives, SORTED),
  );
  const odd = sorted.findIndex((directives) => directives !== sorted[0]);
  if (odd >= 0)
    fail(
      at(place, odd),
      "CANNOT_BATCH",
      "its operation directives differ from the first payload's. Send it apart.",
    );

  // An absent value must stay absent, even for a server that is called without JSON in between.
  for (const key of Object.keys(walk.values)) if (walk.values[key] === undefined) delete walk.values[key];
  const { selections, keys } = separateKeys(
    place,
    bound.map((part) => part.selections),
  );
  const { declarations, values } = walk;
  return {
    operation: { config, kind, name, declarations, values, directives: bound[0].directives, selections },
    keys,
  };
}

function separateKeys(
  place: Place<Registry>,
  roots: readonly (readonly Selection[])[],
): { selections: Selection[]; keys: Keys[] } {
  const written = new Set<string>();
  const keys = roots.map((nodes, index) => {
    const own = new Map<string, string>();
    const note = ({ key }: Selection): string => {
      own.set(key, key);
      written.add(key);
      return key;
    };
    for (const node of nodes) rekey(at(place, index), node, note);
    return own;
  });
  const holders = new Map<string, { suffix: number }>();
  const selections = roots.flatMap((nodes, index) => {
    const own = keys[index];
    for (const key of own.keys()) {
      const holder = holders.get(key);
      if (holder) own.set(key, nextName(key, holder, written));
      else holders.set(key, { suffix: 1 });
    }
    return nodes.map((node) => rekey(at(place, index), node, ({ key }) => own.get(key) as string));
  });
  return { selections, keys };
}
