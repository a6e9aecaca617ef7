import { below, fail, type Place, quote } from "../errors/place.js";
import type { Binder } from "../language/binder.js";
import type { OperationNode } from "../language/document.js";
import { type Lexer, parseText } from "../language/lexer.js";
import { type FragmentNode, isSpread, type Selection, selection, spreadOf } from "../language/nodes.js";
import { parseDirectives, parsePairs } from "../language/parser.js";
import { printFragment } from "../language/printer.js";
import { enter } from "../language/table.js";
import { type Registry, register } from "../variables/registry.js";
import type { Part } from "./part.js";

/**
 * Moves a payload's variables and fragments into the batch's namespace. A name that the payload
 * does not define is refused, since in a batch it could pick up a neighbour's definition.
 */
export function bindPart(
  owner: Place<Registry>,
  { document, operation, values }: Part,
): Pick<OperationNode, "directives" | "selections"> {
  const references = new Map<string, string>();
  for (const { name, type, defaultValue, directives } of operation.variables) {
    const value = Object.hasOwn(values, name) ? values[name] : undefined;
    const declared = type + (defaultValue && ` = ${defaultValue}`) + directives;
    references.set(name, register(owner, { name, type: declared, value, argument: name }));
  }
  const binder: Binder = {
    variable: (place, name) =>
      references.get(name) ??
      fail(place, "UNKNOWN_VARIABLE", `${quote(`$${name}`)} is not declared. Add it to the operation.`),
  };
  const fragments = new Map<string, FragmentNode | undefined>();

  function bindText(text: string, rule: (lexer: Lexer) => string): string {
    return text.includes("$") ? parseText(owner, text, rule, binder) : text;
  }

  function bindFragment(place: Place, name: string): FragmentNode {
    if (fragments.has(name))
      return (
        fragments.get(name) ??
        fail(place, "FRAGMENT_CYCLE", `fragment ${quote(name.slice(3))} spreads itself.`)
      );
    const parsed = document.fragments.get(name);
    if (!parsed)
      fail(
        place,
        "UNKNOWN_FRAGMENT",
        `fragment ${quote(name.slice(3))} is not defined. Add it to the query.`,
      );
    fragments.set(name, undefined);
    const directives = bindText(parsed.directives, parseDirectives);
    const bound = enter(
      owner.walk,
      { ...parsed, directives, selections: bindSelections(place, parsed.selections) },
      printFragment,
    );
    fragments.set(name, bound);
    return bound;
  }

  /** Most of a tree has no variable or spread in it, and is returned as it is. */
  function bindSelections(parent: Place, selections: readonly Selection[]): readonly Selection[] {
    if (!selections.length) return selections;
    const place = below(parent);
    let copy: Selection[] | undefined;
    for (let index = 0; index < selections.length; index++) {
      const bound = bindSelection(place, selections[index]);
      if (bound === selections[index]) continue;
      copy ??= [...selections];
      copy[index] = bound;
    }
    return copy ?? selections;
  }

  function bindSelection(place: Place, node: Selection): Selection {
    const directives = bindText(node.directives, parseDirectives);
    if (!node.key && isSpread(node)) return spreadOf(bindFragment(place, node.name), directives);
    const args = bindText(node.args, parsePairs);
    const selections = bindSelections(place, node.selections);
    if (args === node.args && directives === node.directives && selections === node.selections) return node;
    return selection(node.key, node.name, args, directives, selections, undefined, node.label);
  }

  return {
    directives: bindText(operation.directives, parseDirectives),
    selections: bindSelections(owner, operation.selections),
  };
}
