// Writes the query for a later page of one list, and finds that page in the answer.
import { type Field, inlineFragment, NONE, type Selection } from "../../language/nodes.js";
import { isArray, isObject } from "../../values/objects.js";
import { valueAt } from "../paths.js";
import { withArgument } from "../plan/arguments.js";
import { conditionFor, selectionsOf } from "../plan/fields.js";
import type { WatchedField } from "../plan/plan.js";
import type { Step } from "../scan.js";
import { pathsOf } from "../styles/style.js";
import type { List } from "../walk/list.js";
import type { Refetch } from "./owners.js";

function on(type: string, selections: readonly Selection[]): readonly Selection[] {
  return type && selections.length
    ? [inlineFragment(selections[0].place, type, NONE, selections)]
    : selections;
}

function pageFieldOf({ found, paths, crawl }: List): WatchedField {
  const { fields, inner, typename, settings, style, value, path } = found;
  let first = fields[0] as WatchedField;
  for (const skip of style.skips ?? []) first = withArgument(first, skip, undefined);
  const size = style.resizes ? undefined : first.size;
  if (isArray(value)) return { ...first, size, selections: selectionsOf(fields) };
  const needed = [paths.certain, paths.likely, style.flags, style.cursors, pathsOf(settings.total)].flat();
  const selections = [...new Set(needed.map(([key]) => key))].flatMap((key) => inner.get(key) ?? []);
  const type = typename ? [crawl.plan.helpers.addTypename(path)] : [];
  const condition = conditionFor(selections, first.selections, typename);
  return { ...first, size, selections: [...on(condition, selections), ...type] };
}

export class Continuation {
  /** The list's field, with only the selections that differ from page to page. */
  readonly field: Field;
  /** How many fields lie above the list in a later query. */
  readonly depth: number;
  private readonly steps: readonly Step[];
  private readonly keys: readonly string[];

  constructor(
    private readonly list: List,
    private readonly refetch: Refetch | undefined,
  ) {
    this.field = pageFieldOf(list);
    this.steps = (refetch ?? list.found.route).steps;
    this.keys = this.steps.map((step) => step.field.key);
    this.depth = this.steps.length;
  }

  /** The field right below a refetched object stands under another root field than it did in the first query. */
  private conditionAt(depth: number, usual: string): string {
    if (!this.refetch || depth !== 1) return usual;
    return this.refetch.state.needsCondition ? this.refetch.typename : "";
  }

  /** The roots of a query that asks for the list from `at` on, and for nothing else. */
  write(field: Field, at: unknown): readonly Selection[] {
    const list = this.list.found;
    const page = at === undefined ? field : withArgument(field, list.style.argument, at);
    const wrap = (selections: readonly Selection[], step: Step, depth: number): readonly Selection[] => {
      const id = step.id ? on(step.id.on, [step.id.field]) : [];
      return on(this.conditionAt(depth, step.on), [{ ...step.field, selections: [...id, ...selections] }]);
    };
    return this.steps.reduceRight(wrap, on(this.conditionAt(this.depth, list.on), [page]));
  }

  /** The result of the list's field in the answer to such a query. It is null or absent if the owner is gone. */
  pageIn(data: unknown): unknown {
    return valueAt(data, [...this.keys, this.field.key]);
  }

  /** Whether the root field that should give the owner again gave null. */
  lacksOwner(data: unknown): boolean {
    return !!this.refetch && valueAt(data, [this.keys[0]]) === null;
  }

  /** The key of a field on the way to the list, such as `latest`, that now gives an object with another `id`. */
  changedOwnerIn(data: unknown): string | undefined {
    const { toText } = this.list.crawl;
    return this.keys.find((_, depth) => {
      const { id } = this.steps[depth];
      const owner = valueAt(data, this.keys.slice(0, depth + 1));
      return id && isObject(owner) && toText(owner[id.field.key] ?? null) !== toText(id.value);
    });
  }
}
