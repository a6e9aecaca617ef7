// Writes the query for a later page of one list, and finds that page in the answer.
import { type Field, field, inlineFragment, NONE, type Selection } from "../../language/nodes.js";
import { isArray, isObject } from "../../values/objects.js";
import { withArgument, withoutArgument } from "./arguments.js";
import { conditionFor, selectionsOf } from "./fields.js";
import type { PageTools } from "./items.js";
import type { Refetch } from "./owners.js";
import { valueAt } from "./paths.js";
import type { Plan, WatchedField } from "./plan.js";
import type { Step } from "./scan.js";
import { pathsOf } from "./styles/style.js";
import type { Walk } from "./walk.js";

export interface Continuation {
  /** The list's field, with only the selections that differ from page to page. */
  readonly field: Field;
  /** How many fields lie above the list in a later query. */
  readonly depth: number;
  /** The roots of a query that asks for the list from `at` on, and for nothing else. */
  write(field: Field, at: unknown): readonly Selection[];
  /** The result of the list's field in the answer to such a query. It is null or absent if the owner is gone. */
  pageIn(data: unknown): unknown;
  /** The key of a field on the way to the list, such as `latest`, that now gives an object with another `id`. */
  changedOwnerIn(data: unknown): string | undefined;
}

function on(type: string, selections: readonly Selection[]): readonly Selection[] {
  return type && selections.length
    ? [inlineFragment(selections[0].place, type, NONE, selections)]
    : selections;
}

function pageFieldOf({ list, paths }: Walk, plan: Plan): WatchedField {
  const { fields, inner, typename, settings, style, value } = list;
  const first = (style.skips ?? []).reduce(withoutArgument, fields[0] as WatchedField);
  const size = style.resizes ? undefined : first.size;
  if (isArray(value)) return { ...first, size, selections: selectionsOf(fields) };
  const needed = [
    ...paths.certain,
    ...paths.likely,
    ...style.flags,
    ...style.cursors,
    ...pathsOf(settings.total),
  ];
  const selections = [...new Set(needed.map(([key]) => key))].flatMap((key) => inner.get(key) ?? []);
  const type = typename ? [field(first.place, plan.typename, "__typename")] : [];
  const condition = conditionFor(selections, first.selections, typename);
  return { ...first, size, selections: [...on(condition, selections), ...type] };
}

export function continuationOf(
  walk: Walk,
  plan: Plan,
  refetch: Refetch | undefined,
  { toText }: PageTools,
): Continuation {
  const { list } = walk;
  const own = pageFieldOf(walk, plan);
  const steps = refetch ? [refetch.root, ...refetch.steps] : list.route.steps;
  const keys = steps.map((step) => step.field.key);

  /** The field right below a refetched object stands under another root field than it did in the first query. */
  function conditionAt(depth: number, usual: string): string {
    if (!refetch || depth !== 1) return usual;
    return refetch.state.needsCondition ? refetch.typename : "";
  }

  function wrap(selections: readonly Selection[], step: Step, depth: number): readonly Selection[] {
    const id = step.id ? on(step.id.on, [step.id.field]) : [];
    return on(conditionAt(depth, step.on), [{ ...step.field, selections: [...id, ...selections] }]);
  }

  return {
    field: own,
    depth: steps.length,
    write(pageField, at) {
      const page = on(conditionAt(steps.length, list.on), [withArgument(pageField, list.style.argument, at)]);
      return steps.reduceRight(wrap, page);
    },
    pageIn: (data) => valueAt(data, [...keys, own.key]),
    changedOwnerIn(data) {
      return keys.find((_, depth) => {
        const { id } = steps[depth];
        const owner = valueAt(data, keys.slice(0, depth + 1));
        return id && isObject(owner) && toText(owner[id.field.key] ?? null) !== toText(id.value);
      });
    },
  };
}
