import { fail, type Place, quote, spend } from "../errors/place.js";

/** Spec section 2.1, "Names". */
export function isName(place: Place, text: unknown): text is string {
  if (typeof text !== "string") return false;
  spend(place, 0, text.length);
  return /^[_A-Za-z]\w*$/.test(text);
}

export function readName(place: Place, name: unknown): string {
  if (isName(place, name)) return name;
  fail(
    place,
    "INVALID_NAME",
    `expected a name, found ${typeof name === "string" ? quote(name) : typeof name}.`,
  );
}

export function readFragmentName(place: Place, name: unknown): string {
  if (name === "on") fail(place, "INVALID_NAME", 'expected a name other than "on".');
  return readName(place, name);
}
