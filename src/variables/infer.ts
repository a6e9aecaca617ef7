import { fail, type Place } from "../errors/place.js";
import { checkFinite } from "../values/literals.js";
import { isDate } from "../values/objects.js";

export function cannotInfer(place: Place, problem = "its GraphQL type cannot be inferred"): never {
  fail(place, "INVALID_VARIABLE", `${problem}. Write { type: "<its type>", value }, or pass it in args.`);
}

export function inferScalar(place: Place, value: unknown): string {
  checkFinite(place, value);
  if (typeof value === "number") return (value | 0) === value ? "Int" : "Float";
  if (typeof value === "boolean") return "Boolean";
  return typeof value === "string" || value === undefined || isDate(value) ? "String" : cannotInfer(place);
}

interface Items {
  /** The type that all share, or `undefined` when there are none but nulls. */
  readonly type: string | undefined;
  readonly hasNull: boolean;
}

/** For each call, the lists that it has read, as many roots may share a long one. */
const readLists = new WeakMap<Place["input"], Map<unknown, Items>>();

export function inferItems(place: Place, list: readonly unknown[]): Items {
  const known = readLists.get(place.input) ?? new Map<unknown, Items>();
  const items = known.get(list) ?? readItems(place, list);
  if (list.length > 64) readLists.set(place.input, known.set(list, items));
  return items;
}

function readItems(place: Place, list: readonly unknown[]): Items {
  // Unlike a loop, this passes over the holes of a sparse list at no cost.
  const present = Object.values(list).filter((item) => item !== null && item !== undefined);
  const types = new Set(present.map((item) => inferScalar(place, item)));
  if (types.has("Float")) types.delete("Int");
  if (types.size > 1) cannotInfer(place);
  return { type: [...types][0], hasNull: present.length < list.length };
}
