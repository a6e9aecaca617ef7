// `toInput`: cuts a record down to the fields of an input object, so that what was fetched can be sent back.
import { below, expected, fail, type Place, start } from "../../errors/place.js";
import { type Dictionary, isArray, isObject, isPlain, setOwn, tagOf } from "../../values/objects.js";
import { requireLookup } from "../attached.js";
import {
  isCustomScalar,
  isInput,
  itemType,
  type Lookup,
  namedType,
  requireType,
  type TypeInfo,
} from "../lookup.js";
import type { InputName, InputOf } from "../types/forms.js";
import type { AnySchema } from "../types/scalars.js";

function pickFields(lookup: Lookup, place: Place, record: unknown, input: TypeInfo): Dictionary {
  if (!isObject(record) || tagOf(record) !== "Object") expected(place, `an object for ${input.name}`);
  const picked: Dictionary = {};
  for (const [name, value] of Object.entries(record)) {
    const field = input.fields.get(name);
    if (field && value !== undefined)
      setOwn(picked, name, pickValue(lookup, below(place, name), value, field.type));
  }
  return picked;
}

/** Refuses an object for a built-in scalar or an enum. It is most often a relation, of which the input wants the id. */
function refuseObject(place: Place, value: object, wanted: string): never {
  const isItem = typeof place.step === "number";
  const name = isItem ? place.parent?.step : place.step;
  const ids = `record.${name}${isItem ? ".map((item) => item.id)" : ".id"}`;
  const sentence =
    tagOf(value) === "Object"
      ? `an object. For a relation, pass its id: { ...record, ${name}: ${ids} }.`
      : `this ${tagOf(value)}. Convert it first.`;
  fail(place, "INVALID_VALUE", `the input wants ${wanted} here, not ${sentence}`);
}

function pickValue(lookup: Lookup, place: Place, value: unknown, type: string): unknown {
  if (value === null || value === undefined) return value;
  const item = itemType(type);
  if (item && isArray(value))
    return value.map((each, index) => pickValue(lookup, below(place, index), each, item));
  const info = requireType(lookup, place, namedType(type));
  if (isCustomScalar(info)) return value;
  if (!isInput(info)) return typeof value === "object" ? refuseObject(place, value, info.name) : value;
  const picked = pickFields(lookup, place, value, info);
  // An empty input would be a silent change of meaning, such as a connection's `{ nodes }` sent as one blank item.
  requireSomeField(place, value, info);
  return picked;
}

function requireSomeField(place: Place, record: object, { name, fields }: TypeInfo): void {
  if (Object.keys(record).some((key) => fields.has(key))) return;
  const names = [...fields.keys()].slice(0, 20).join(", ");
  const remedy = isPlain(record)
    ? "Give one, or leave it out."
    : "Getters are not read, so pass a plain object.";
  fail(place, "INVALID_VALUE", `it has none of the fields of ${name}: ${names}. ${remedy}`);
}

/**
 * A copy of `record` with only the fields that the input object `name` has, at every depth.
 *
 * @example
 * const input = toInput(schema, "BookInput", { ...book, title: "Emma", shop: book.shop.id });
 */
export function toInput<Schema extends AnySchema, Name extends InputName<Schema>>(
  schema: Schema,
  name: Name,
  record: object,
): InputOf<Schema, Name>;
export function toInput(schema: AnySchema, name: string, record: object): unknown {
  const lookup = requireLookup(start("toInput schema"), schema);
  const input = requireType(lookup, start("toInput name"), name, "input object", isInput);
  const place = start("toInput record");
  const picked = pickFields(lookup, place, record, input);
  // A plain record may have nothing to send. An ORM's model looks the same, but keeps its data behind getters.
  if (!isPlain(record)) requireSomeField(place, record, input);
  return picked;
}
