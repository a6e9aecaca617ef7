// Names an operation with `nameOperation`, for the builders and for `gqlBatch`.
import { at, expected, inConfig, type Place } from "../../errors/place.js";
import { collectFields, flatMap } from "../../language/collect.js";
import { readName } from "../../language/names.js";
import type { Selection } from "../../language/nodes.js";

/** Refuses a `nameOperation` that is no function. `place` is the place of the config. */
export function checkNameOperation(place: Place, { nameOperation }: { nameOperation?: unknown }): void {
  if (nameOperation && typeof nameOperation !== "function")
    expected(at(place, "nameOperation"), "a function. For a fixed name, use operationName");
}

/**
 * Calls `makeName` with the names of the root fields, in order and also from inside fragments, and checks the result.
 * `""` leaves the operation without a name.
 */
export function nameAfterRoots(
  place: Place,
  selections: readonly Selection[],
  makeName: (roots: string[]) => unknown,
): string {
  const fields = flatMap(selections, (root) => collectFields(place, [root]).values()).map(
    ([{ field }]) => field,
  );
  // A spread with no definition is collected under the key `...Name`.
  const name = makeName(fields.filter(({ key }) => key[0] !== ".").map(({ name }) => name));
  return name === "" ? name : readName(inConfig(place), name, "nameOperation");
}
