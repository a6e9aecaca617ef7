import { at } from "../errors/place.js";
import type { Binder } from "../language/binder.js";
import { readFragmentName, readName } from "../language/names.js";
import { type Selection, selection, spreadOf } from "../language/nodes.js";
import { checkKeys, isObject } from "../language/objects.js";
import type { Options } from "../types/options.js";
import type { BuildPlace } from "./build.js";
import { findFragment, type Reader } from "./fragments.js";
import { knownLeaf, readText } from "./text.js";

const OPERATION_KEYS: readonly string[] = ["name", "alias"];

/** The field or fragment that text in `operation`, or a key, stands for. */
export function readHead(place: BuildPlace, text: unknown, binder: Binder): Selection {
  return knownLeaf(place, text) ?? readText(place, text, binder, true)[0];
}

export function readOperation(owner: BuildPlace, options: Options, reader: Reader): Selection {
  const place = at(owner, "operation");
  const { operation } = options;
  if (options.namedFragment) {
    const name = readFragmentName(place, operation);
    return spreadOf(findFragment(place, name, reader), "", name);
  }
  if (options.inlineFragment || options.fragment)
    return selection("", `... on ${readName(place, operation)}`);
  if (!isObject(operation)) return readHead(place, operation, reader);
  checkKeys(place, operation, OPERATION_KEYS);
  const name = readName(place, operation.name, "name");
  return selection(readName(place, operation.alias ?? name, "alias"), name);
}
