// Infers a GraphQL type from a JavaScript value, for a variable that has no written type.
import { fail, type Place } from "../errors/place.js";
import { checkFinite } from "../values/literals.js";
import { isDate } from "../values/objects.js";

export function cannotInfer(place: Place, problem = "its GraphQL type cannot be inferred"): never {
  fail(place, "INVALID_VARIABLE", `${problem}. Write { type: "<its type>", value }, or pass it in args.`);
}

/**
 * `1` is `Int`. `1.5` is `Float`, and so is an integer that does not fit in 32 bits. A date or `undefined` is
 * `String`.
 */
export function inferScalar(place: Place, value: unknown): string {
  checkFinite(place, value);
  if (typeof value === "number") return (value | 0) === value ? "Int" : "Float";
  if (typeof value === "boolean") return "Boolean";
  return typeof value === "string" || value === undefined || isDate(value) ? "String" : cannotInfer(place);
}

interface Items {
  /** The type that all items share, or `undefined` if the list is empty or holds only nulls. */
  readonly type: string | undefined;
  readonly hasNull: boolean;
}

/**
 * The results for long lists, kept for the length of one call, so that a list which many roots share is read once.
 */
const longListsByCall = new WeakMap<Place["input"], Map<unknown, Items>>();

/** The type of the items of a list. `[1, 2.5]` has `Float` items, and any other mix of types is refused. */
export function inferItems(place: Place, list: readonly unknown[]): Items {
  const known = longListsByCall.get(place.input) ?? new Map<unknown, Items>();
  const items = known.get(list) ?? readItems(place, list);
  if (list.length > 64) longListsByCall.set(place.input, known.set(list, items));
  return items;
}

function readItems(place: Place, list: readonly unknown[]): Items {
  // `Object.values` skips the holes of a sparse list, which a loop over a huge length would have to visit.
  const present = Object.values(list).filter((item) => item !== null && item !== undefined);
  const types = new Set(present.map((item) => inferScalar(place, item)));
  if (types.has("Float")) types.delete("Int");
  if (types.size > 1) cannotInfer(place);
  return { type: [...types][0], hasNull: present.length < list.length };
}
