import { at, expected, fail, quote } from "../errors/place.js";
import type { Binder } from "../language/binder.js";
import { type Lexer, parseText } from "../language/lexer.js";
import { isName, readFragmentName, readName } from "../language/names.js";
import { type Selection, selectionNode } from "../language/nodes.js";
import { checkKeys, isObject } from "../language/objects.js";
import { parseSelection } from "../language/parser.js";
import type { Options } from "../types/options.js";
import type { BuildPlace } from "./build.js";

const OPERATION_KEYS: readonly string[] = ["name", "alias"];

/** Parses a string that is more than a name, which `config.strict` forbids. */
export function readText<T>(place: BuildPlace, text: string, rule: (lexer: Lexer) => T, binder: Binder): T {
  if (place.walk.config.strict)
    fail(place, "INVALID_NAME", `expected a name, found ${quote(text)}: config.strict is on.`);
  return parseText(place, text, rule, binder);
}

function parseHead(lexer: Lexer): Selection {
  return parseSelection(lexer, true);
}

/** The field or fragment that `operation`, or a key, stands for. */
export function readHead(place: BuildPlace, operation: unknown, binder: Binder): Selection {
  if (typeof operation === "string")
    return isName(place, operation) ? operation : readText(place, operation, parseHead, binder);
  if (!isObject(operation)) expected(place, "a name, text or { name, alias }");
  checkKeys(place, operation, OPERATION_KEYS);
  const name = readName(at(place, "name"), operation.name);
  return selectionNode(readName(at(place, "alias"), operation.alias ?? name), name);
}

/** As `readHead`, heeding the flags that make options a fragment. */
export function readOperation(place: BuildPlace, options: Options, binder: Binder): Selection {
  const { operation, namedFragment } = options;
  const isInline = options.inlineFragment || options.fragment;
  if (isInline && namedFragment) expected(place, "inlineFragment or namedFragment, not both");
  if (isInline) return selectionNode("", `... on ${readName(place, operation)}`);
  if (namedFragment) return parseText(place, `...${readFragmentName(place, operation)}`, parseHead, binder);
  return readHead(place, operation, binder);
}
