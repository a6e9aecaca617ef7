import { fail, type Place, spend } from "../errors/place.js";
import { checkFinite } from "../language/literals.js";
import { isDate } from "../language/objects.js";

export function cannotInfer(place: Place, problem = "its GraphQL type cannot be inferred"): never {
  fail(place, "INVALID_VARIABLE", `${problem}. Write { type: "BookInput", value }, or pass it in args.`);
}

export function inferScalar(place: Place, value: unknown): string {
  checkFinite(place, value);
  if (typeof value === "number") return (value | 0) === value ? "Int" : "Float";
  if (typeof value === "boolean") return "Boolean";
  return typeof value === "string" || value === undefined || isDate(value) ? "String" : cannotInfer(place);
}

/** The type that all items share, or `undefined` when there are none but nulls. */
export function inferItems(place: Place, items: readonly unknown[]): string | undefined {
  const types = new Set<string>();
  spend(place, items.length >> 6);
  for (const item of items) if (item !== null && item !== undefined) types.add(inferScalar(place, item));
  if (types.has("Float")) types.delete("Int");
  return types.size > 1 ? cannotInfer(place) : [...types][0];
}
