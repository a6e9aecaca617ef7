// `fromGraphQL`: converts GraphQL text or a parsed document.
import { at, expected, start } from "../errors/place.js";
import { type Document, pickOperation } from "../language/document.js";
import { type FragmentNode, inlineFragment, NONE, type Selection } from "../language/nodes.js";
import { printSelections } from "../language/printer.js";
import { readDocument } from "../language/source.js";
import type { LooseVariables, TypedDocument } from "../types/document.js";
import type { Descriptor } from "../types/options.js";
import type { Any, LooseResult } from "../types/payload.js";
import { AS_ARGS, toData } from "../values/data.js";
import { checkKeys, isObject } from "../values/objects.js";
import { hasRepeats } from "../variables/naming.js";
import { type Converted, keepVariablesForSpreads, withoutEmpty } from "./entries.js";
import { toDefinition, toDirectives, toEntry } from "./from-nodes.js";

/** The options of `fromGraphQL`. */
export interface FromGraphQLOptions {
  /** Values for the operation's variables. As on a server, a value for an undeclared variable is ignored. */
  variables?: object | null | undefined;
  /** Which operation to take, when the text holds several. */
  operationName?: string | null | undefined;
}

/**
 * Calls `enter` on `roots` and on the body of each fragment that they spread, and goes below a node if `enter`
 * returns true. Returns the fragments that were reached, each visited once.
 */
function visit(
  document: Document,
  roots: readonly Selection[],
  enter: (node: Selection) => boolean,
): Set<FragmentNode> {
  const spread = new Set<FragmentNode>();
  const step = (node: Selection): void => {
    const fragment = node.kind === "spread" && document.fragments.get(node.name);
    if (fragment) spread.add(fragment);
    if (enter(node)) node.selections.forEach(step);
  };
  roots.forEach(step);
  for (const fragment of spread) fragment.selections.forEach(step);
  return spread;
}

/**
 * In GraphQL text a root written twice is one field, but in options the second root may get a key of its own. So
 * roots that differ only in subfields are merged: `{ shop { id } shop { city } }` gives `shop { id city }`. If a
 * key or a spread still repeats, all roots go inside one inline fragment, where GraphQL's own merging applies.
 */
function mergeRepeatedRoots(document: Document, roots: readonly Selection[]): Selection[] {
  const joined = new Map<unknown, Selection & { selections: Selection[] }>();
  for (const root of roots) {
    const head = root.kind === "field" ? printSelections([{ ...root, selections: NONE }], {}) : root;
    const earlier = joined.get(head);
    if (earlier) for (const inner of root.selections) earlier.selections.push(inner);
    else joined.set(head, { ...root, selections: [...root.selections] });
  }
  const selections = [...joined.values()];
  const keys: string[] = [];
  const spreads: string[] = [];
  visit(document, selections, (node) => {
    if (node.kind === "field") keys.push(node.key);
    if (node.kind === "spread") spreads.push(node.name);
    return node.kind !== "field";
  });
  return selections.length > 1 && (hasRepeats(keys) || hasRepeats(spreads))
    ? [inlineFragment(roots[0].place, "", NONE, selections)]
    : selections;
}

/**
 * Reads an operation written as text, or a document, into options that can be edited.
 *
 * @example
 * const request = fromGraphQL("query ($id: Int) { book(id: $id) { title } }", { variables: { id: 1 } });
 * gqlPayload(request);
 */
export function fromGraphQL<Result = LooseResult, Variables = LooseVariables>(
  document: TypedDocument<Result, Variables>,
  options?:
    | (Omit<FromGraphQLOptions, "variables"> & { variables?: Partial<NoInfer<Variables>> | null | undefined })
    | null,
): Converted & { readonly "~result": () => Result };
// The next overload is never called. That overload and the unused type parameters let a user's wrapper of type
// `typeof fromGraphQL` compile: see "Overloads" in docs/development.md.
export function fromGraphQL<_Result = LooseResult, _Variables = LooseVariables>(
  text: Any,
  options: never,
): Any;
export function fromGraphQL<_Result = LooseResult, _Variables = LooseVariables>(
  text: string,
  options?: FromGraphQLOptions | null,
): Converted;
export function fromGraphQL(text: unknown, options?: FromGraphQLOptions | null): Converted {
  const settings = start("fromGraphQL options");
  checkKeys(settings, options ?? {}, ["variables", "operationName"]);
  const values = options?.variables ?? {};
  if (!isObject(values)) expected(at(settings, "variables"), "an object");

  const place = start("fromGraphQL text");
  const document = readDocument(place, text);
  const operation = pickOperation(place, document, options?.operationName);
  // Writing the options walks the same values again, which must not count twice towards the size limit.
  place.input.spent = 0;

  const variables = operation.variables.map(
    ({ name, type, defaultValue, directives }): [string, Descriptor] => {
      const descriptor: Descriptor = withoutEmpty({ type, directives: toDirectives(place, directives) });
      if (defaultValue) descriptor.default = toData(place, defaultValue, AS_ARGS);
      if (Object.hasOwn(values, name)) descriptor.value = values[name];
      return [name, descriptor];
    },
  );
  const used = visit(document, operation.selections, () => true);
  const request: Converted = {
    kind: operation.kind,
    options: mergeRepeatedRoots(document, operation.selections).map((root) => toEntry(place, root)),
    config: withoutEmpty({
      operationName: operation.name || undefined,
      variables: Object.fromEntries(variables),
      directives: toDirectives(place, operation.directives),
      fragments: [...document.fragments.values()]
        .filter((node) => used.has(node))
        .map((node) => toDefinition(place, node)),
    }),
  };
  return keepVariablesForSpreads(
    request,
    variables.map(([name]) => name),
  );
}
