import { at, expected, start } from "../errors/place.js";
import { type Document, pickOperation } from "../language/document.js";
import { type FragmentNode, inlineFragment, NONE, type Selection } from "../language/nodes.js";
import { printSelections } from "../language/printer.js";
import { readDocument } from "../language/source.js";
import type { LooseVariables, TypedDocument } from "../types/document.js";
import type { Descriptor } from "../types/options.js";
import type { LooseResult } from "../types/payload.js";
import { AS_ARGS, toData } from "../values/data.js";
import { checkKeys, isObject } from "../values/objects.js";
import { hasRepeats } from "../variables/naming.js";
import { type Converted, compact, keepingVariables } from "./entries.js";
import { toDefinition, toDirectives, toEntry } from "./tree.js";

export interface FromGraphQLOptions {
  /** Values for the operation's variables. As on a server, those it does not declare are passed over. */
  variables?: object | null | undefined;
  /** Which operation to take, when the text holds several. */
  operationName?: string | null | undefined;
}

/** Visits selections and the fragments that they spread, each fragment once. Returns those fragments. */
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
 * In text, a root written twice is one field, where in options it may be two. So plain repeats are
 * joined, and if others remain the roots go inside one fragment, where GraphQL's own rule holds.
 */
function joinRepeats(document: Document, roots: readonly Selection[]): Selection[] {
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
export function fromGraphQL(text: string, options?: FromGraphQLOptions | null): Converted;
export function fromGraphQL(text: unknown, options?: FromGraphQLOptions | null): Converted {
  const settings = start("fromGraphQL options");
  checkKeys(settings, options ?? {}, ["variables", "operationName"]);
  const values = options?.variables ?? {};
  if (!isObject(values)) expected(at(settings, "variables"), "an object");

  const place = start("fromGraphQL text");
  const document = readDocument(place, text);
  const operation = pickOperation(place, document, options?.operationName);
  // Writing options reads the same values a second time.
  place.input.spent = 0;

  const variables = operation.variables.map(
    ({ name, type, defaultValue, directives }): [string, Descriptor] => {
      const descriptor: Descriptor = compact({ type, directives: toDirectives(place, directives) });
      if (defaultValue) descriptor.default = toData(place, defaultValue, AS_ARGS);
      if (Object.hasOwn(values, name)) descriptor.value = values[name];
      return [name, descriptor];
    },
  );
  const used = visit(document, operation.selections, () => true);
  const request: Converted = {
    kind: operation.kind,
    options: joinRepeats(document, operation.selections).map((root) => toEntry(place, root)),
    config: compact({
      operationName: operation.name || undefined,
      variables: Object.fromEntries(variables),
      directives: toDirectives(place, operation.directives),
      fragments: [...document.fragments.values()]
        .filter((node) => used.has(node))
        .map((node) => toDefinition(place, node)),
    }),
  };
  return keepingVariables(
    request,
    variables.map(([name]) => name),
  );
}
