import type { Field } from "../../../language/nodes.js";
import { argumentAt } from "../arguments.js";
import type { Groups } from "../fields.js";
import type { ListSettings } from "../options.js";
import { byCursor } from "./cursor.js";
import { byOffset } from "./offset.js";
import { byPage } from "./page.js";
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
  if (list?.cursor) return byCursor(list.cursor, list);
  return byRelay(field, inner);
}

/** Whether the user has said how it is paged. */
export function isDescribed(list: ListSettings | false | undefined): list is ListSettings {
  return !!list && !!(list.offset ?? list.page ?? list.cursor);
}
