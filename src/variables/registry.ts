import { type Place, spend, type Walk } from "../errors/place.js";
import { join } from "../language/nodes.js";
import type { Dictionary } from "../language/objects.js";
import { enter, type Table } from "../language/table.js";
import type { Declaration } from "./descriptor.js";
import { type Numbers, numberOf } from "./identity.js";

/** A walk that gathers every variable of one payload. */
export interface Registry extends Walk, Table {
  /** `$a: Int, $b: ID!`. */
  declarations: string;
  /** The payload's `variables`. */
  values: Dictionary;
  numbers?: Numbers;
}

/** What to write where a registered variable is used. */
export function referenceTo({ name, type, value }: Declaration): string {
  return type ? `$${name}` : (value as string);
}

/** Declares a variable unless an equal one is there, and returns what to write where it is used. */
export function register(place: Place<Registry>, declaration: Declaration): string {
  const { walk } = place;
  spend(place, 1);
  // A literal written inline takes no name from a variable, but is filed because `$name` may mean it.
  if (!declaration.type) declaration.name = `=${declaration.name}`;
  const entered = enter(walk, declaration, ({ type, value }) => {
    walk.numbers ??= new Map();
    return `${numberOf(place, walk.numbers, value)} ${type}`;
  });
  const reference = referenceTo(entered);
  if (entered === declaration && entered.type) {
    walk.declarations = join(walk.declarations, `${reference}: ${entered.type}`);
    // Assigning to `__proto__` would set the prototype, where a computed key makes a property.
    if (entered.name === "__proto__") walk.values = { ...walk.values, [entered.name]: entered.value };
    else walk.values[entered.name] = entered.value;
  }
  return reference;
}
