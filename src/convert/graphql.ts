import { at, expected, start } from "../errors/place.js";
import { type Document, parseDocument, pickOperation } from "../language/document.js";
import { type FragmentNode, isSpread, type Selection, selection } from "../language/nodes.js";
import { checkKeys, isObject } from "../language/objects.js";
import { AS_ARGS, decodeValue } from "../language/values.js";
import type { Descriptor } from "../types/options.js";
import { type Converted, compact } from "./entries.js";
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
    const fragment = isSpread(node) && document.fragments.get(node.name);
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
    const head = root.key ? `${root.label}(${root.args})${root.directives}` : root;
    const earlier = joined.get(head);
    if (earlier) for (const inner of root.selections) earlier.selections.push(inner);
    else joined.set(head, { ...root, selections: [...root.selections] });
  }
  const selections = [...joined.values()];
  const names: string[] = [];
  visit(document, selections, (node) => {
    if (node.key || isSpread(node)) names.push(node.key || node.name);
    return !node.key;
  });
  return selections.length > 1 && new Set(names).size < names.length
    ? [selection("", "...", "", "", selections)]
    : selections;
}

/**
 * Reads an operation written as text into options that can be edited.
 *
 * @example
 * const request = fromGraphQL("query ($id: Int) { book(id: $id) { title } }", { variables: { id: 1 } });
 * gqlPayload(request);
 */
export function fromGraphQL(text: string, options?: FromGraphQLOptions | null): Converted {
  const settings = start({ label: "fromGraphQL options", spent: 0 });
  checkKeys(settings, options ?? {}, ["variables", "operationName"]);
  const values = options?.variables ?? {};
  if (!isObject(values)) expected(at(settings, "variables"), "an object");

  const place = start({ label: "fromGraphQL text", spent: 0 });
  const document = parseDocument(place, text);
  const operation = pickOperation(place, document, options?.operationName);
  // Writing options reads the same values a second time.
  place.walk.spent = 0;

  const variables = operation.variables.map(
    ({ name, type, defaultValue, directives }): [string, Descriptor] => {
      const descriptor: Descriptor = compact({ type, directives: toDirectives(place, directives) });
      if (defaultValue) descriptor.default = decodeValue(place, defaultValue, AS_ARGS);
      if (Object.hasOwn(values, name)) descriptor.value = values[name];
      return [name, descriptor];
    },
  );
  const used = visit(document, operation.selections, () => true);
  return {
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
}
