import type { Field } from "../../language/nodes.js";
import type { ListSettings } from "../options.js";
import { type Path, valueAt } from "../paths.js";
import { argumentAt, sizeIn } from "../plan/arguments.js";
import { SKIPS } from "../words.js";
import { namedFlag, pathsOf, type Style } from "./style.js";

export function isCursor(value: unknown): boolean {
  return value !== undefined && value !== null && value !== "";
}

export function hasToken({ cursors }: Style, page: unknown): boolean {
  return cursors.some((path) => isCursor(valueAt(page, path)));
}

/** The part of a cursor style that says where the query starts. `holders` are the inputs that may have a `skip`. */
export function startOf(
  field: Field,
  argument: Path,
  holders: readonly Path[],
): Pick<Style, "argument" | "skips" | "isResumed" | "position"> {
  // Only a number skips items. `skip: [0, 150]` is some filter, and must be sent with every page.
  const skips = holders
    .flatMap((holder) => SKIPS.map((name) => [...holder, name]))
    .filter((path) => typeof argumentAt(field, path) === "number");
  const isResumed = isCursor(argumentAt(field, argument)) || skips.some((path) => argumentAt(field, path));
  return { argument, skips, isResumed, position: ({ count }) => count };
}

/** The cursor is a token in the result (`list.next`), or a field of the last item (`list.key`). */
export function byCursor(argument: Path, list: ListSettings, field: Field): Style {
  const { next, key } = list;
  const holder = argument.slice(0, -1);
  // A key usually stands in a filter, as in `where: { id_gt }`, where `offset` would be the name of a column.
  const isPagingInput = holder.length > 0 && (!key || !!sizeIn(field, [holder]));
  return {
    ...namedFlag(list),
    ...startOf(field, argument, isPagingInput ? [[], holder] : [[]]),
    kind: key ? "key" : "token",
    cursors: pathsOf(next),
    next({ value, items }) {
      const cursor = key ? valueAt(items.at(-1), key) : next && valueAt(value, next);
      return isCursor(cursor) ? cursor : undefined;
    },
    fromLastItem:
      key && (({ items, size }) => (items.length > 1 ? { at: valueAt(items.at(-2), key), size } : undefined)),
  };
}
