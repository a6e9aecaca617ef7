// Recognises a Relay connection among the fields that share a response key.
import { conditionHolds } from "../../batch/root-fields.js";
import { append } from "../../language/collect.js";
import type { Field, Selection, Value } from "../../language/nodes.js";
import type { Declaration } from "../../variables/declaration.js";

const FORWARD = { size: "first", from: "after", hasMore: "hasNextPage", cursor: "endCursor" } as const;
const BACKWARD = { size: "last", from: "before", hasMore: "hasPreviousPage", cursor: "startCursor" } as const;

export interface Paging {
  readonly direction: typeof FORWARD | typeof BACKWARD;
  /** The response keys of `pageInfo`, and of the two fields in it that say how to go on. */
  readonly keys: { readonly pageInfo: string; readonly hasMore: string; readonly cursor: string };
}

/** A literal, or a variable's value or default, as far as paging needs it: a number, a boolean, or whether it is there. */
export function plainValue(value: Value | undefined): unknown {
  if (value?.kind !== "variable")
    return value && "text" in value && value.kind !== "enum" && value.kind !== "string"
      ? JSON.parse(value.text)
      : value;
  const { value: given, defaultValue } = value as Declaration;
  return given === undefined ? plainValue(defaultValue) : given;
}

export function argumentOf({ args }: Pick<Field, "args">, name: string): Value | undefined {
  return args.find((argument) => argument.name === name)?.value;
}

function isIncluded({ directives }: Selection): boolean {
  return directives.every(
    (directive) => conditionHolds(directive.name, plainValue(argumentOf(directive, "if"))) ?? true,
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

/** The groups of fields that are called `name`, whatever their alias. */
export function named(groups: ReadonlyMap<string, Field[]>, name: string): Field[][] {
  return [...groups.values()].filter(([field]) => field.name === name);
}

/** `undefined` unless `fields` select what is needed to ask for the next page. */
export function pagingOf(fields: readonly Field[]): Paging | undefined {
  const isGiven = (name: string): boolean => (plainValue(argumentOf(fields[0], name)) ?? null) !== null;
  const direction = isGiven("last") && !isGiven("first") ? BACKWARD : FORWARD;
  for (const pageInfo of named(includedFields(selectionsOf(fields)), "pageInfo")) {
    const inner = includedFields(selectionsOf(pageInfo));
    const [hasMore, cursor] = [direction.hasMore, direction.cursor].map(
      (name) => named(inner, name)[0]?.[0].key,
    );
    if (hasMore && cursor) return { direction, keys: { pageInfo: pageInfo[0].key, hasMore, cursor } };
  }
  return undefined;
}
