import { at, fail, quote } from "../errors/place.js";
import type { Variable } from "../language/markers.js";
import type { Dictionary } from "../language/objects.js";
import { variantsOf } from "../language/table.js";
import { readDeclaration } from "../variables/descriptor.js";
import { inlineSlot, referenceTo, register } from "../variables/registry.js";
import type { BuildPlace } from "./build.js";

/** `$name` means the nearest enclosing `variables` entry, then the config's, then the payload's only one. */
export function resolveVariable(place: BuildPlace, name: string, marker?: Variable): string {
  const { walk } = place;
  if (marker && "value" in marker) return register(place, readDeclaration(place, name, marker.value));
  walk.lookups++;
  for (let { scope } = walk; scope; scope = scope.parent) {
    if (Object.hasOwn(scope.variables, name)) {
      scope.used = (scope.used ?? new Set()).add(name);
      // The config's scope is the outermost. Any other entry is registered already, and is found again.
      const home = scope.parent ? place : at(at(place, ["config.variables"]), name);
      return register(home, readDeclaration(home, name, (scope.variables as Dictionary)[name]));
    }
  }
  if (!walk.first) {
    walk.isIncomplete = true;
    return `$${name}`;
  }
  const { variables } = walk.first;
  const meanings = [...variantsOf(variables, name), ...variantsOf(variables, inlineSlot(name))];
  if (meanings.length === 1) return referenceTo(meanings[0]);
  const problem = meanings.length ? "ambiguous" : "not declared";
  fail(
    place,
    "UNKNOWN_VARIABLE",
    `${quote(`$${name}`)} is ${problem}. Add it to variables or config.variables.`,
  );
}
