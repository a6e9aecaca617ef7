import { at, fail, inConfig, quote } from "../errors/place.js";
import type { Variable } from "../language/markers.js";
import type { Dictionary } from "../language/objects.js";
import { variantsOf } from "../language/table.js";
import { type Declaration, readDeclaration } from "../variables/descriptor.js";
import { referenceTo, register } from "../variables/registry.js";
import type { BuildPlace } from "./build.js";

/** `$name` means the nearest enclosing `variables` entry, then the config's, then the payload's only one. */
export function resolveVariable(place: BuildPlace, name: string, marker?: Variable): string {
  const { walk } = place;
  if (marker && "value" in marker) return register(place, readDeclaration(place, name, marker.value));
  walk.lookups++;
  for (let { scope } = walk; scope; scope = scope.parent) {
    if (Object.hasOwn(scope.variables, name)) {
      scope.used = (scope.used ?? new Set()).add(name);
      // Only the config's entries can be new, and so be at fault. The others are found again in the registry.
      const home = at(at(inConfig(place), "variables"), name);
      return register(home, readDeclaration(home, name, (scope.variables as Dictionary)[name]));
    }
  }
  walk.isStale = true;
  if (!walk.first) return `$${name}`;
  const found = [name, `=${name}`].flatMap((slot) => variantsOf<Declaration>(walk.first, slot));
  if (found.length === 1) return referenceTo(found[0]);
  const problem = found.length ? "ambiguous" : "unknown";
  fail(
    place,
    "UNKNOWN_VARIABLE",
    `${quote(`$${name}`)} is ${problem}. Add it to variables or config.variables.`,
  );
}
