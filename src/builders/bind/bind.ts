// The second stage: points each fragment spread at its definition, and each remaining `$name` at its variable.
import { deeper, fail, type Place, quote, spend } from "../../errors/place.js";
import { flatMap, idIn } from "../../language/collect.js";
import {
  compact,
  type Directive,
  type FragmentNode,
  fragmentNode,
  NONE,
  type Reference,
  type Selection,
  type Spread,
} from "../../language/nodes.js";
import {
  type Substitution,
  substituteInDirectives,
  substituteInSelections,
} from "../../language/substitute.js";
import type { Declaration } from "../../variables/declaration.js";
import type { VariableLists } from "../../variables/lists.js";
import { refuseCycle } from "../read/fragments.js";
import { findDefinitions, freeNamesOf } from "../read/free.js";
import type { Definition, Mention, Siblings, Tree } from "../read/tree.js";
import { createVariableFinder, type Site } from "./find.js";

/**
 * A `$name` or a spread that could mean several things, and was bound to the first. `checkAmbiguousNames` refuses
 * it later unless all the candidates are equal.
 */
type AmbiguousName = [candidates: readonly (Declaration | FragmentNode)[], node: Reference | Spread];

/**
 * An operation in which each `$name` and spread points at what it means. Different variables may still share a
 * name.
 */
export interface Bound extends VariableLists {
  readonly tree: Tree;
  readonly selections: readonly Selection[];
  readonly directives: readonly Directive[];
  /** A fragment comes after the fragments that it spreads. */
  readonly fragments: readonly FragmentNode[];
  readonly siblings: readonly Siblings[];
  readonly ambiguousNames: Iterable<AmbiguousName>;
  /** Whether a fragment is spread whose definition the caller is to append. */
  readonly hasUndefinedSpread?: boolean;
}

/** The variables written on fragments that no `$name` has used so far. */
function unusedIn({ fragmentVariables, used }: Tree): readonly Declaration[] {
  return fragmentVariables.filter((each) => !used.has(each));
}

type BoundBody = Pick<Bound, "selections" | "directives" | "declared" | "siblings">;

export function refuseReference({ place, name }: Reference, problem: "unknown" | "ambiguous"): never {
  fail(
    place,
    "UNKNOWN_VARIABLE",
    `${quote(`$${name}`)} is ${problem}. Add it to variables or config.variables.`,
  );
}

/** With `isLenient`, an unknown `$name` is left unbound and not refused. */
export function bind(tree: Tree, isLenient = false): Bound {
  const { selections, directives, mentions: variables, siblings } = tree;
  if (!variables.every((mention) => mention.kind === "variable")) return bindNames(tree, isLenient);
  return {
    tree,
    selections,
    directives,
    variables,
    declared: tree.printOrder as Declaration[],
    fragments: NONE,
    siblings,
    ambiguousNames: NONE,
    unused: unusedIn(tree),
  };
}

function bindNames(tree: Tree, isLenient: boolean): Bound {
  const findVariables = createVariableFinder(tree);
  /** Every variable of the operation, in the order that binding reaches them. */
  const allVariables = new Set<Declaration>();
  const fragments: FragmentNode[] = [];
  const siblings: Siblings[] = [];
  const ambiguousNames = new Map<AmbiguousName[0], Reference | Spread>();
  /** The bound copies of each definition, or of each list of same-named definitions, by `bindingKeyOf`. */
  const copies = new Map<object, Map<string, FragmentNode>>();
  const ids = new Map<Declaration | undefined, number>();
  /** The definitions that are being bound. Reaching such a definition again means a cycle. */
  const unfinished = new Set<Definition>();
  const freeNames = new Map<Definition, Set<string>>();
  let hasUndefinedSpread = false;

  function chooseFirst<T extends Declaration | FragmentNode>(
    node: Reference | Spread,
    candidates: readonly T[],
  ): T | undefined {
    if (candidates.length > 1 && !ambiguousNames.has(candidates)) ambiguousNames.set(candidates, node);
    return candidates[0];
  }

  /** Adds a variable to the operation, and to `declared` if the variable is new. */
  function addVariable(variable: Declaration, declared: Declaration[]): void {
    if (!allVariables.has(variable)) declared.push(variable);
    allVariables.add(variable);
  }

  /** Binds the operation, or a fragment that is spread at `outer`. */
  function bindBody(body: Tree | Definition, outer: Site | undefined): BoundBody {
    const variables = new Map<object, Declaration | undefined>();
    const spreads = new Map<Place, FragmentNode | undefined>();
    // The variables that each mention adds to the operation. A spread adds the variables of its fragment.
    const variablesByMention = new Map<Mention, Declaration[]>();
    for (const mention of body.mentions) {
      const declared: Declaration[] = [];
      if (mention.kind === "variable") addVariable(mention, declared);
      else {
        const { node } = mention;
        const level = (outer?.level ?? 0) + node.place.level - body.place.level;
        const site = { unbound: mention, outer, level };
        if (node.kind === "reference") variables.set(node, bindReference(node, site, declared));
        else spreads.set(node.place, bindSpread(node, site, declared));
      }
      if (declared.length) variablesByMention.set(mention, compact(declared));
    }

    const substitution: Substitution = {
      variable: (use) => variables.get(use) ?? use,
      spread: (node) => ({ ...node, fragment: spreads.get(node.place) }),
    };
    return {
      siblings: body.siblings.map((each) =>
        "args" in each
          ? each
          : { ...each, selections: substituteInSelections(each.selections, substitution) },
      ),
      selections: substituteInSelections(body.selections, substitution),
      directives: substituteInDirectives(body.directives, substitution.variable),
      declared: flatMap(body.printOrder, (mention) => variablesByMention.get(mention) ?? NONE),
    };
  }

  function bindReference(node: Reference, site: Site, declared: Declaration[]): Declaration | undefined {
    const variable = chooseFirst(node, findVariables(site, node.name));
    if (!variable) return isLenient ? undefined : refuseReference(node, "unknown");
    tree.used.add(variable);
    // A config variable belongs to no root, so its first use decides its position among the variables.
    if (variable.root < 0) addVariable(variable, declared);
    return variable;
  }

  /**
   * Returns the fragment for a spread. A free `$name` in a fragment is resolved where the fragment is spread, so
   * `...F` under `id: 1` and `...F` under `id: 2` get a copy each, which are later named `F` and `F_2`.
   */
  function bindSpread(node: Spread, site: Site, declared: Declaration[]): FragmentNode | undefined {
    const definitions = findDefinitions(tree, site.unbound);
    const [first] = definitions;
    hasUndefinedSpread ||= !first;
    if (!first) return undefined;
    const definitionKey = definitions.length > 1 ? definitions : first;
    const known = copies.get(definitionKey) ?? new Map<string, FragmentNode>();
    const bindingKey = bindingKeyOf(site);
    if (!known.has(bindingKey)) {
      if (known.size) spend(node.place, first.size ?? 0);
      // If the config defines a name twice, only the first definition is printed. The others are bound only to be
      // compared with the first, so their variables are not declared.
      const candidates = definitions.map((each) =>
        bindCopy(each, site, each.isConfigured && each !== first ? [] : declared),
      );
      copies.set(definitionKey, known.set(bindingKey, chooseFirst(node, candidates) as FragmentNode));
    }
    return known.get(bindingKey);
  }

  /**
   * Text that is the same for two spreads of a fragment if its free `$name`s resolve to the same variables at both.
   */
  function bindingKeyOf(site: Site): string {
    const names = freeNamesOf(tree, site.unbound, freeNames);
    return names.map((name) => idIn(ids, findVariables(site, name)[0])).join();
  }

  function bindCopy(definition: Definition, site: Site, declared: Declaration[]): FragmentNode {
    const { place } = site.unbound.node;
    if (unfinished.has(definition)) refuseCycle(definition.isConfigured ? definition.place : place);
    deeper(place, site.level);
    unfinished.add(definition);
    const body = bindBody(definition, site);
    unfinished.delete(definition);
    for (const variable of body.declared) declared.push(variable);
    const fragment = fragmentNode(definition, body.directives, body.selections);
    fragments.push(fragment);
    for (const each of body.siblings) siblings.push("args" in each ? each : { ...each, fragment });
    return fragment;
  }

  const body = bindBody(tree, undefined);
  return {
    tree,
    ...body,
    variables: [...allVariables],
    fragments,
    siblings: [...siblings, ...body.siblings],
    ambiguousNames,
    hasUndefinedSpread,
    unused: hasUndefinedSpread ? NONE : unusedIn(tree),
  };
}
