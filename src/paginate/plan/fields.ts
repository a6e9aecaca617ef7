// The fields of a query as an answer has them: by response key, without those that are skipped.
import { conditionHolds } from "../../batch/root-fields.js";
import { append } from "../../language/collect.js";
import type { Field, Selection } from "../../language/nodes.js";
import { argumentAt } from "./arguments.js";

export type Groups = ReadonlyMap<string, Field[]>;

function isIncluded({ directives }: Selection): boolean {
  return directives.every(
    (directive) => conditionHolds(directive.name, argumentAt(directive, ["if"])) ?? true,
  );
}

/** The fields of one level that `@skip` and `@include` leave in, by response key. `applies` may rule out a type condition. */
export function includedFields(
  selections: readonly Selection[],
  applies: (node: Selection) => boolean = () => true,
): Map<string, Field[]> {
  const groups = new Map<string, Field[]>();
  const lists = new Set([selections]);
  for (const list of lists) {
    for (const node of list.filter(isIncluded)) {
      if (node.kind === "field") append(groups, node.key, node);
      else if (applies(node))
        lists.add(node.kind === "spread" ? (node.fragment?.selections ?? []) : node.selections);
    }
  }
  return groups;
}

export function selectionsOf(fields: readonly Field[]): Selection[] {
  return fields.flatMap(({ selections }) => selections);
}

export function fieldsInside(fields: readonly Field[]): Map<string, Field[]> {
  return includedFields(selectionsOf(fields));
}

/**
 * The type condition that `fields` need in a later query: none if the query has them among `direct`, outside any
 * fragment, and else the type of their object. It is left out where it can be, as Directus gives null for relations in one.
 */
export function conditionFor(
  fields: readonly Field[],
  direct: readonly Selection[],
  typename: string,
): string {
  return fields.every((each) => direct.includes(each)) ? "" : typename;
}

/** The groups of fields that are called `name`, whatever their alias. */
export function named(groups: Groups, name: string): Field[][] {
  return [...groups.values()].filter(([field]) => field.name === name);
}

/** The paths of response keys to each field `inner` of each field `outer`. */
export function pathsTo(groups: Groups, outer: string, inner: string): string[][] {
  return named(groups, outer).flatMap((fields) =>
    named(fieldsInside(fields), inner).map(([{ key }]) => [fields[0].key, key]),
  );
}
