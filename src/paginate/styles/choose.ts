import type { Field } from "../../language/nodes.js";
import type { ListSettings } from "../options.js";
import type { Path } from "../paths.js";
import { argumentAt, sizeIn } from "../plan/arguments.js";
import type { Groups } from "../plan/fields.js";
import type { FoundList } from "../scan.js";
import { byCursor } from "./cursor.js";
import { byOffset, byPage } from "./numeric.js";
import { byRelay } from "./relay.js";
import type { Style } from "./style.js";

/** A style for one list of an answer; `undefined` if that is not followed. `inner` are the fields inside `field`. */
export function styleFor(
  list: ListSettings | false | undefined,
  field: Field,
  inner: Groups,
): Style | undefined {
  if (list === false) return undefined;
  if (list?.offset) return byOffset(list.offset, list);
  if (list?.page) return byPage(list.page, list, Number(argumentAt(field, list.page) ?? 1));
  if (list?.cursor) return byCursor(list.cursor, list, field);
  return byRelay(field, inner, !!list);
}

/** Whether `lists` says which argument of the list moves. */
export function isDescribed(list: ListSettings | false | undefined): boolean {
  return !!list && !!(list.offset ?? list.page ?? list.cursor);
}

/** The argument of `field` that holds the size of a page: the one that `lists` names, or one with a usual name. */
export function sizePathOf(list: ListSettings, { argument }: Style, field: Field): Path | undefined {
  return list.size ?? sizeIn(field, [argument.slice(0, -1), []]);
}

/** The size of page that `field`, a field of this list, asks for. */
export function sizeAskedBy({ settings, style }: FoundList, field: Field): number | undefined {
  const path = sizePathOf(settings, style, field);
  const size = path && argumentAt(field, path);
  return typeof size === "number" ? size : undefined;
}
