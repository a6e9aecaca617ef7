// `fieldsFromJsonSchema`: selects the fields that a JSON Schema describes.
import { at, below, expected, type Place, quote, spend, start } from "../errors/place.js";
import { readName } from "../language/names.js";
import type { Entry } from "../types/options.js";
import { checkKeys, type Dictionary, isArray, isObject, keysOf } from "../values/objects.js";
import { cannotConvert, itemsOf, propertiesOf } from "./entries.js";

/** The options of `fieldsFromJsonSchema`. */
export interface JsonSchemaOptions {
  /** How many times one model may appear along a path. With no `depth`, a recursive model is refused. */
  depth?: number | undefined;
}

/** One kind of object, as the schemas that give its properties: several with `allOf`, and none for a leaf. */
type Model = readonly { readonly schema: Dictionary; readonly place: Place }[];

interface Context {
  readonly root: unknown;
  readonly depth: number | undefined;
  /** How many times each schema appears between the root and the property that is being read. */
  readonly timesOnPath: Map<unknown, number>;
}

/** Follows a local `$ref`, such as `#/$defs/Book`. Each step is tried as written, then percent-decoded. */
function resolveReference(place: Place, reference: unknown, root: unknown): unknown {
  if (typeof reference !== "string" || !/^#(\/|$)/.test(reference)) {
    cannotConvert(
      place,
      'only local references such as "#/$defs/Book" are followed. Bundle the schema first.',
    );
  }
  let target = root;
  for (const part of reference.split("/").slice(1)) {
    const holder = Object(target);
    const name = [part, decode(part)]
      .map((text) => text.replaceAll("~1", "/").replaceAll("~0", "~"))
      .find((key) => Object.hasOwn(holder, key));
    target =
      name === undefined ? cannotConvert(place, `${quote(reference)} points at nothing.`) : holder[name];
  }
  return target;
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/**
 * Every model that a value of `schema` may have, looking through `$ref`, arrays and unions. `anyOf: [A, B]` gives
 * `[[A], [B]]`, `allOf: [A, B]` gives `[[A, B]]`, `{ type: "string" }` gives `[[]]`, and `{ type: "null" }` gives
 * `[]`. `seen` holds the schemas that led here, to end a cycle of references.
 */
function modelsOf(
  owner: Place,
  schema: unknown,
  root: unknown,
  seen: ReadonlySet<unknown> = new Set(),
): Model[] {
  if (typeof schema === "boolean") return schema ? [[]] : [];
  if (!isObject(schema)) expected(owner, "a JSON Schema");
  if (seen.has(schema) || schema.type === "null" || schema.const === null) return [];
  const place = seen.size ? below(owner) : owner;
  // Copying `seen` is work too, and counts towards the size limit.
  spend(place, seen.size >> 3);
  const inner = new Set(seen).add(schema);
  const follow = ([here, next]: [Place, unknown]): Model[] => modelsOf(here, next, root, inner);
  const subschemasAt = (key: string): [Place, unknown][] => {
    if (schema[key] === undefined) return [];
    return isArray(schema[key]) ? itemsOf(at(place, key), schema[key]) : [[at(place, key), schema[key]]];
  };

  const all = subschemasAt("allOf").map(follow);
  if (schema.$ref !== undefined)
    all.push(follow([place, resolveReference(at(place, "$ref"), schema.$ref, root)]));
  const choices = ["anyOf", "oneOf", "items", "prefixItems"].flatMap(subschemasAt);
  if (choices.length) all.push(choices.flatMap(follow));
  const hasProperties = keysOf(at(place, "properties"), schema.properties ?? {}).length > 0;
  // A value must match every list in `all`, so each combination of one model from each list is a model.
  return all.reduce<Model[]>(
    (models, others) => {
      spend(
        place,
        1 + models.length * others.length * (1 + (models[0]?.length ?? 0) + (others[0]?.length ?? 0)),
      );
      return models.flatMap((model) => others.map((other) => [...model, ...other]));
    },
    [hasProperties ? [{ schema, place: owner }] : []],
  );
}

/** The constant value of a model's `__typename` property, if the model has such a property. */
function typenameOf(model: Model): unknown {
  const tag = model.map(({ schema }) => (schema.properties as Dictionary).__typename).find(isObject);
  return tag?.const ?? (isArray(tag?.enum) && tag.enum.length === 1 ? tag.enum[0] : undefined);
}

function fieldsOfModel(model: Model, context: Context): Entry[] {
  const { timesOnPath, depth } = context;
  // Different models may share a base through `allOf`, which is not recursion. So a model has appeared only as
  // often as its least frequent schema.
  const appearances = model.reduce(
    (least, { schema }) => Math.min(least, timesOnPath.get(schema) ?? 0),
    Infinity,
  );
  if (appearances && !depth)
    cannotConvert(model[0].place, "this model contains itself. Pass { depth } to say how far to follow it.");
  if (depth && appearances >= depth) return [];
  for (const { schema } of model) timesOnPath.set(schema, (timesOnPath.get(schema) ?? 0) + 1);
  const entries = model.flatMap(({ schema, place }) =>
    propertiesOf(below(place, "properties"), schema.properties).flatMap(([here, key, property]): Entry[] => {
      const fields = fieldsOf(here, property, context);
      const name = readName(here, key);
      return !fields ? [name] : fields.length ? [{ [name]: fields }] : [];
    }),
  );
  for (const { schema } of model) timesOnPath.set(schema, (timesOnPath.get(schema) as number) - 1);
  return [...new Set(entries)];
}

/** The fields to select for `schema`: `undefined` for a leaf, and `[]` where `depth` is used up. */
function fieldsOf(place: Place, schema: unknown, context: Context): Entry[] | undefined {
  const found = modelsOf(place, schema, context.root);
  const models = [
    ...new Map(found.map((model) => [model.length === 1 ? model[0].schema : model, model])).values(),
  ];
  if (models.every((model) => !model.length)) return undefined;
  if (models.length === 1) return fieldsOfModel(models[0], context);
  return models.flatMap((model) => {
    const type = typenameOf(model);
    if (!type)
      cannotConvert(
        place,
        "the members of this union cannot be told apart. Give each a constant __typename.",
      );
    const fields = fieldsOfModel(model, context);
    return fields.length ? [{ operation: readName(place, type), inlineFragment: true, fields }] : [];
  });
}

/**
 * The `fields` that fetch a data model.
 *
 * @example
 * gqlQuery({ operation: "books", fields: fieldsFromJsonSchema(z.toJSONSchema(Book)) });
 */
export function fieldsFromJsonSchema(schema: object, options?: JsonSchemaOptions | number | null): Entry[] {
  const settings = start("fieldsFromJsonSchema options");
  const given = typeof options === "number" ? { depth: options } : (options ?? {});
  checkKeys(settings, given, ["depth"]);
  const depth = given.depth as number | undefined;
  if (depth !== undefined && !(Number.isInteger(depth) && depth > 0))
    expected(at(settings, "depth"), "a whole number from 1");
  const place = start("fieldsFromJsonSchema schema");
  return (
    fieldsOf(place, schema, { root: schema, depth, timesOnPath: new Map() }) ??
    expected(place, "the schema of an object with properties")
  );
}
