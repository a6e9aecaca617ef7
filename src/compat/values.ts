// gql-query-builder leaves values to JSON, which writes NaN, infinities and invalid dates as null. Forms rely on that to
// save a blank number field. The builders refuse such values, so this entry puts the null in their place first.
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

/** `value` itself if JSON loses nothing of it, and else a copy with nulls. */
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

/** Returns a function that gives a bare value or a descriptor as JSON would send it. Use one for each call. */
export function createJsonReader(): (input: unknown) => unknown {
  // Many roots may share one large value.
  const known = new Map<unknown, unknown>();
  return (input) => {
    const descriptor: Dictionary = mayBeDescriptor(input) ? input : { value: input };
    const { value } = descriptor;
    if (typeof value !== "object" && !isLostInJson(value)) return input;
    if (!known.has(value)) known.set(value, withNulls(value));
    const sent = known.get(value);
    if (sent === value) return input;
    // A bare null would be written inline. As in gql-query-builder, NaN is a `Float`.
    const inferred = typeof value === "number" ? "Float" : "String";
    return { ...descriptor, value: sent, type: descriptor.type ?? (sent === null ? inferred : undefined) };
  };
}
