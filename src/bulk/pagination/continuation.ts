// Writes the query for a later page of one list, and finds that page in the answer.
import { buildOperation } from "../../builders/operation.js";
import { GqlRequestError } from "../../client/error.js";
import { type Field, field, inlineFragment, NONE, type Selection } from "../../language/nodes.js";
import { isArray, isObject } from "../../values/objects.js";
import { withArgument } from "./arguments.js";
import { selectionsOf } from "./fields.js";
import type { Plan, WayField } from "./helpers.js";
import type { Tools } from "./items.js";
import type { CrawlSettings } from "./options.js";
import { quotePath, valueAt } from "./paths.js";
import type { Found, Hop } from "./scan.js";
import type { Walk } from "./walk.js";

export interface Continuation {
  /** The list's field with only what differs from page to page. */
  readonly field: Field;
  /** How many fields lie above it in a later query. */
  readonly depth: number;
  /** What to do if the server refuses the way to the list. */
  readonly advice: string | undefined;
  /** Asks for the list from `at` on, and for nothing else. */
  write(fields: readonly Field[], at: unknown): readonly Selection[];
  pageIn(data: unknown): unknown;
}

function on(type: string, selections: readonly Selection[]): readonly Selection[] {
  return type ? [inlineFragment(selections[0].place, type, NONE, selections)] : selections;
}

function refetchAdvice({ owner, route }: Found): string {
  const { typename } = typeof route.from === "object" ? route.from : owner;
  return `refetch, such as { ${typename}: "${typename.charAt(0).toLowerCase()}${typename.slice(1)}" }`;
}

/** The fields that lead to the list's owner. */
function hopsTo(
  list: Found,
  refetch: CrawlSettings["refetch"],
): { hops: readonly Hop[]; isByNode?: boolean } {
  const { route, owner, fields, path } = list;
  if (route.from === "root") return route;
  const options = typeof refetch === "function" ? refetch(owner) : undefined;
  if (options) {
    const [root] = buildOperation("query", { ...options, fields: undefined }, {}).selections;
    return { hops: [{ on: "", field: root as Field }] };
  }
  if (route.from === "nowhere") {
    const remedy = `Select id on ${owner.typename}, or pass refetch as a function.`;
    throw new GqlRequestError(
      "INVALID_REQUEST",
      `"${fields[0].key}" has more pages, and is inside a list at ${quotePath(path)}. ${remedy}`,
    );
  }
  const name = valueAt(refetch, [route.from.typename]) as string | undefined;
  const root = withArgument(field(fields[0].place, name ?? "node", name ?? "node"), ["id"], route.from.id);
  return { hops: [{ on: "", field: root }, ...route.hops], isByNode: !name };
}

function pageFieldOf({ list, paths }: Walk, plan: Plan): WayField {
  const { fields, inner, typename, style, value } = list;
  const first = fields[0] as WayField;
  const args = first.args.filter(({ name }) => !style.firstOnly?.includes(name));
  const size = style.resizes ? undefined : first.size;
  if (isArray(value)) return { ...first, args, size, selections: selectionsOf(fields) };
  const needed = [...paths.certain, ...paths.likely, ...style.flags, ...style.cursors, ...style.reads];
  const selections = [...new Set(needed.map(([key]) => key))].flatMap((key) => inner.get(key) ?? []);
  const type = typename ? [field(first.place, plan.typename, "__typename")] : [];
  return { ...first, args, size, selections: [...on(typename, selections), ...type] };
}

export function continuationOf(
  walk: Walk,
  plan: Plan,
  refetch: CrawlSettings["refetch"],
  { spell }: Tools,
): Continuation {
  const { list } = walk;
  const { hops, isByNode } = hopsTo(list, refetch);
  const own = pageFieldOf(walk, plan);
  return {
    field: own,
    depth: hops.length,
    advice: isByNode
      ? `${quotePath(list.path)} is inside a list, so its owner was asked for by node(id:). If the server has no such field, pass ${refetchAdvice(list)}.`
      : undefined,
    write(fields, at) {
      let selections = on(
        list.owner.typename,
        fields.map((each) => withArgument(each, list.style.argument, at)),
      );
      for (const hop of [...hops].reverse()) {
        const id = hop.id ? on(hop.id.on, [hop.id.field]) : [];
        selections = on(hop.on, [{ ...hop.field, selections: [...id, ...selections] }]);
      }
      return selections;
    },
    pageIn(data) {
      let owner = data;
      for (const {
        field: { key },
        id,
      } of hops) {
        owner = valueAt(owner, [key]);
        if (id && isObject(owner) && spell(owner[id.field.key] ?? null) !== spell(id.value))
          walk.refuse(`now belongs to another "${key}" than its first page did`);
      }
      const page = valueAt(owner, [own.key]);
      const isThere = isArray(list.value)
        ? isArray(page)
        : isObject(page) &&
          walk.paths.certain.every(
            (path) => isArray(valueAt(page, path)) || !isArray(valueAt(list.value, path)),
          );
      return isThere ? page : walk.refuse("is gone, or its owner is");
    },
  };
}
