// Binds one parsed payload, so that its variables and fragments can be renamed when it is merged with other
// payloads.
import { deeper, fail, type Place, quote } from "../errors/place.js";
import { refuseUndeclared } from "../language/document.js";
import { type Directive, type FragmentNode, fragmentNode, type Selection } from "../language/nodes.js";
import { type Substitute, substituteInDirectives, substituteInSelections } from "../language/substitute.js";
import { type Declaration, declaration } from "../variables/declaration.js";
import type { Part } from "./part.js";

export interface BoundPart {
  readonly variables: readonly Declaration[];
  /** The variables that only the operation's own directives use. */
  readonly onlyInDirectives: readonly Declaration[];
  /** The fragments that the operation uses. A fragment comes after the fragments that it spreads. */
  readonly fragments: readonly FragmentNode[];
  readonly directives: readonly Directive[];
  readonly selections: readonly Selection[];
}

/**
 * Points a payload's `$name`s and spreads at its own definitions. A name that the payload
 * does not define is refused, since in a batch it could pick up a neighbour's definition.
 */
export function bindPart(place: Place, { document, operation, values }: Part, index: number): BoundPart {
  const variables = new Map<string, Declaration>();
  for (const { name, type, defaultValue, directives } of operation.variables) {
    const value = Object.hasOwn(values, name) ? values[name] : undefined;
    variables.set(name, { ...declaration(place, name, type, value, index), defaultValue, directives });
  }
  const used = new Set<Declaration>();
  const resolve: Substitute = ({ name }) => {
    const variable = variables.get(name) ?? refuseUndeclared(place, name);
    used.add(variable);
    return variable;
  };
  const fragments = new Map<string, FragmentNode>();
  const started = new Set<string>();

  function bindFragment(name: string, level: number): FragmentNode {
    if (started.has(name))
      return fragments.get(name) ?? fail(place, "FRAGMENT_CYCLE", `fragment ${quote(name)} spreads itself.`);
    const parsed = document.fragments.get(name);
    if (!parsed)
      fail(place, "UNKNOWN_FRAGMENT", `fragment ${quote(name)} is not defined. Add it to the query.`);
    started.add(name);
    const directives = substituteInDirectives(parsed.directives, resolve);
    const fragment = fragmentNode(parsed, directives, bindSelections(parsed.selections, level));
    fragments.set(name, fragment);
    return fragment;
  }

  /** `level` is the depth at which the selections stand in the operation, counted through spreads. */
  function bindSelections(selections: readonly Selection[], level: number): readonly Selection[] {
    return substituteInSelections(selections, {
      variable: resolve,
      spread: (node) => ({
        ...node,
        fragment: bindFragment(node.name, deeper(place, level + node.place.level - 1)),
      }),
    });
  }

  const directives = substituteInDirectives(operation.directives, resolve);
  const inDirectives = [...used];
  used.clear();
  const selections = bindSelections(operation.selections, 0);
  return {
    variables: [...variables.values()],
    onlyInDirectives: inDirectives.filter((each) => !used.has(each)),
    fragments: [...fragments.values()],
    directives,
    selections,
  };
}
