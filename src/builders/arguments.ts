import { at } from "../errors/place.js";
import { readName } from "../language/names.js";
import { join } from "../language/nodes.js";
import { type Dictionary, keysOf } from "../language/objects.js";
import { readDeclaration } from "../variables/descriptor.js";
import { register } from "../variables/registry.js";
import type { BuildPlace } from "./build.js";
import { sortArguments } from "./conflicts.js";

/** Registers each entry of `variables`, and returns the arguments that pass those not `used` already. */
export function readVariables(owner: BuildPlace, variables: object, used?: ReadonlySet<string>): string {
  const place = at(owner, "variables");
  let args = "";
  let mayRepeat: unknown;
  const keys = keysOf(place, variables);
  for (const key of keys) {
    if (used?.has(key)) continue;
    const here = at(place, key);
    const declaration = readDeclaration(here, readName(here, key), (variables as Dictionary)[key]);
    mayRepeat ||= declaration.argument !== key;
    args = join(args, `${declaration.argument}: ${register(here, declaration)}`);
  }
  if (mayRepeat && keys.length > 1) sortArguments(place, args);
  return args;
}
