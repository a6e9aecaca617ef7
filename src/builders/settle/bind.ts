// Binds the spreads, and the `$name`s that reading left open.
import { deeper, fail, type Place, quote, spend } from "../../errors/place.js";
import { flatMap } from "../../language/collect.js";
import {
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
import { createFinder, type Site } from "./find.js";

/** A name that was bound to the first of several. That is right if they all turn out to be equal. */
export interface Choice {
  readonly node: Reference | Spread;
  readonly candidates: readonly (Declaration | FragmentNode)[];
}

/** An operation in which each use of a variable or a fragment points at it. Names may still collide. */
export interface Bound extends VariableLists {
  readonly tree: Tree;
  readonly selections: readonly Selection[];
  readonly directives: readonly Directive[];
  /** Each after those that it spreads. */
  readonly fragments: readonly FragmentNode[];
  readonly siblings: readonly Siblings[];
  readonly choices: readonly Choice[];
}

function unusedIn({ fragmentScopes }: Tree): readonly Declaration[] {
  return fragmentScopes
    ? flatMap(fragmentScopes, ({ variables, used }) => variables.filter((each) => !used?.has(each)))
    : NONE;
}

type BoundBody = Pick<Bound, "selections" | "directives" | "declared" | "siblings">;

export function refuseReference({ place, name }: Reference, problem: "unknown" | "ambiguous"): never {
  fail(
    place,
    "UNKNOWN_VARIABLE",
    `${quote(`$${name}`)} is ${problem}. Add it to variables or config.variables.`,
  );
}

/** With `isLenient`, a `$name` that means nothing is left as it is. */
export function bind(tree: Tree, isLenient = false): Bound {
  const { selections, directives, mentions: variables, siblings } = tree;
  if (!variables.every((mention) => mention.kind === "variable")) return bindOpenNames(tree, isLenient);
  return {
    tree,
    selections,
    directives,
    variables,
    declared: tree.declared as Declaration[],
    fragments: NONE,
    siblings,
    choices: NONE,
    unused: unusedIn(tree),
  };
}

function bindOpenNames(tree: Tree, isLenient: boolean): Bound {
  const findVariables = createFinder(tree);
  const met = new Set<Declaration>();
  const fragments: FragmentNode[] = [];
  const siblings: Siblings[] = [];
  const choices = new Map<Choice["candidates"], Choice>();
  /** For each thing that is spread, its copies by what their `$name`s mean. */
  const copies = new Map<object, Map<string, FragmentNode>>();
  const ids = new Map<Declaration | undefined, number>();
  const unfinished = new Set<Definition>();
  const used = new Set<Declaration>();
  const freeNames = new Map<Definition, Set<string>>();
  let hasOpenSpread = false;

  function choose<T extends Declaration | FragmentNode>(
    node: Choice["node"],
    candidates: readonly T[],
  ): T | undefined {
    if (candidates.length > 1 && !choices.has(candidates)) choices.set(candidates, { node, candidates });
    return candidates[0];
  }

  function meet(variable: Declaration, declared: Declaration[]): void {
    if (!met.has(variable)) declared.push(variable);
    met.add(variable);
  }

  function bindBody(body: Tree | Definition, outer: Site | undefined): BoundBody {
    const variables = new Map<object, Declaration | undefined>();
    const spreads = new Map<Place, FragmentNode | undefined>();
    const broughtBy = new Map<Mention, Declaration[]>();
    for (const mention of body.mentions) {
      const declared: Declaration[] = [];
      broughtBy.set(mention, declared);
      if (mention.kind === "variable") {
        meet(mention, declared);
        continue;
      }
      const { node } = mention;
      const site = { open: mention, outer, level: (outer?.level ?? 0) + node.place.level - body.place.level };
      if (node.kind === "reference") variables.set(node, bindReference(node, site, declared));
      else spreads.set(node.place, bindSpread(node, site, declared));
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
      declared: flatMap(body.declared, (mention) => broughtBy.get(mention) ?? NONE),
    };
  }

  function bindReference(node: Reference, site: Site, declared: Declaration[]): Declaration | undefined {
    const variable = choose(node, findVariables(site, node.name));
    if (!variable) return isLenient ? undefined : refuseReference(node, "unknown");
    used.add(variable);
    // The config's variables stand in no root, so they are met where they are first used.
    if (variable.root < 0) meet(variable, declared);
    return variable;
  }

  /** A `$name` in a fragment means what it means where the fragment is spread, so each meaning gets a copy. */
  function bindSpread(node: Spread, site: Site, declared: Declaration[]): FragmentNode | undefined {
    const definitions = findDefinitions(tree, site.open);
    const [first] = definitions;
    hasOpenSpread ||= !first;
    if (!first) return undefined;
    const subject = definitions.length > 1 ? definitions : first;
    const known = copies.get(subject) ?? new Map<string, FragmentNode>();
    const meaning = meaningOf(site);
    if (!known.has(meaning)) {
      if (known.size) spend(node.place, first.size ?? 0);
      // Of the config's definitions under one name only the first is printed, so the others declare nothing.
      const candidates = definitions.map((each) =>
        copy(each, site, each.isConfigured && each !== first ? [] : declared),
      );
      copies.set(subject, known.set(meaning, choose(node, candidates) as FragmentNode));
    }
    return known.get(meaning);
  }

  function meaningOf(site: Site): string {
    const variables = freeNamesOf(tree, site.open, freeNames).map((name) => findVariables(site, name)[0]);
    for (const variable of variables) if (!ids.has(variable)) ids.set(variable, ids.size);
    return variables.map((variable) => ids.get(variable)).join();
  }

  function copy(definition: Definition, site: Site, declared: Declaration[]): FragmentNode {
    const { place } = site.open.node;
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
    variables: [...met],
    fragments,
    siblings: [...siblings, ...body.siblings],
    choices: [...choices.values()],
    unused: hasOpenSpread ? NONE : unusedIn(tree).filter((each) => !used.has(each)),
  };
}
