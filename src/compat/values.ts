// Replaces NaN, infinities and invalid dates in variables with null. gql-query-builder leaves such values to
// JSON, which writes null, and forms rely on that to save a blank number field. Our builders refuse such
// values, so `gql-braid/gql-query-builder` replaces them before the builders see them.
import { markerKind } from "../values/markers.js";
import { type Dictionary, isArray, isLostInJson, setOwn } from "../values/objects.js";
import { isContainer } from "../variables/contents.js";
import { mayBeDescriptor } from "../variables/descriptor.js";

/** The objects and lists that `value` is or holds, at any depth. A marker is left for the builder to refuse. */
function containersIn(value: unknown): Set<Dictionary> {
  const found = new Set<Dictionary>();
  const add = (item: unknown): unknown => isContainer(item) && !markerKind(item) && found.add(item);
  add(value);
  for (const container of found) Object.values(container).forEach(add);
  return found;
}

/** `{ year: NaN }` gives the copy `{ year: null }`. A value with nothing to replace is returned as it is. */
function withNulls(value: unknown): unknown {
  if (isLostInJson(value)) return null;
  const containers = [...containersIn(value)];
  if (!containers.some((container) => Object.values(container).some(isLostInJson))) return value;
  const copies = new Map<unknown, unknown>(
    containers.map((each) => [each, isArray(each) ? Array(each.length) : {}]),
  );
  for (const container of containers) {
    for (const [key, item] of Object.entries(container))
      setOwn(
        copies.get(container) as Dictionary,
        key,
        isLostInJson(item) ? null : (copies.get(item) ?? item),
      );
  }
  return copies.get(value);
}

/**
 * Returns a function that makes the replacement in one variable, given as a value or a descriptor: `NaN`
 * gives `{ value: null, type: "Float" }`. The function caches by identity, so create a new one for each
 * build.
 */
export function createNullReplacer(): (input: unknown) => unknown {
  // Roots that share an object go on sharing its copy, and the object is searched only once.
  const replaced = new Map<unknown, unknown>();
  return (input) => {
    const descriptor: Dictionary = mayBeDescriptor(input) ? input : { value: input };
    const { value } = descriptor;
    if (typeof value !== "object" && !isLostInJson(value)) return input;
    if (!replaced.has(value)) replaced.set(value, withNulls(value));
    const sent = replaced.get(value);
    if (sent === value) return input;
    // A null with no type would be written inline, not declared. So give the type that gql-query-builder infers.
    const inferred = typeof value === "number" ? "Float" : "String";
    return { ...descriptor, value: sent, type: descriptor.type ?? (sent === null ? inferred : undefined) };
  };
}
