// `getType`: describes a type as plain data, for programs that build forms and tables from a schema.
import { start } from "../../errors/place.js";
import { requireLookup } from "../attached.js";
import { type FieldInfo, isInput, isRequired, namedType, type TypeInfo } from "../lookup.js";
import type { DescriptionOf, TypeDescription } from "../types/forms.js";
import type { AnySchema } from "../types/scalars.js";

/** The spec's `__TypeKind` for each kind of a `Lookup`, in which a union is an abstract type with no fields. */
const TYPE_KINDS = {
  object: "OBJECT",
  abstract: "INTERFACE",
  input: "INPUT_OBJECT",
  oneOf: "INPUT_OBJECT",
  enum: "ENUM",
  scalar: "SCALAR",
} as const;

/** `description` is left out where there is none, so that loaded and generated schemas then give equal data. */
function named(name: string, description: string | undefined): object {
  return description ? { name, description } : { name };
}

function typed(type: string): object {
  return { type: type.replace("=", ""), namedType: namedType(type) };
}

function describeField(owner: TypeInfo, name: string, field: FieldInfo): object {
  const args = [...field.args].map(([argument, type]) => ({
    ...named(argument, field.argumentDescriptions?.get(argument)),
    ...typed(type),
    isRequired: isRequired(type),
  }));
  return {
    ...named(name, field.description),
    ...typed(field.type),
    isDeprecated: !!field.isDeprecated,
    args,
    ...(isInput(owner) && { isRequired: isRequired(field.type) }),
  };
}

function describe(type: TypeInfo): object {
  const { fields } = type;
  const kind = type.kind === "abstract" && !fields.size ? "UNION" : TYPE_KINDS[type.kind];
  const head = { kind, ...named(type.name, type.description) };
  if (kind === "SCALAR") return head;
  if (kind === "ENUM") {
    const enumValues = (type.valueOrder ?? [...fields.keys()]).map((name) => ({
      ...named(name, fields.get(name)?.description),
      isDeprecated: !!fields.get(name)?.isDeprecated,
    }));
    return { ...head, enumValues };
  }
  return {
    ...head,
    ...(kind !== "UNION" && { fields: [...fields].map(([name, field]) => describeField(type, name, field)) }),
    ...(type.kind === "abstract" && { possibleTypes: [...type.possible] }),
  };
}

/**
 * Describes the type `name`, or gives `undefined` if the schema has none. Fields and arguments are sorted by name,
 * and enum values are in the schema's order. Each call gives new data.
 *
 * @example
 * const choices = getType(schema, "Order")?.enumValues?.map(({ name }) => name);
 */
export function getType<Schema extends AnySchema, Name extends string>(
  schema: Schema,
  name: Name,
): DescriptionOf<Schema, Name>;
export function getType(schema: AnySchema, name: string): TypeDescription | undefined {
  const type = requireLookup(start("getType schema"), schema).type(name);
  return type && !name.startsWith("__") ? (describe(type) as TypeDescription) : undefined;
}
