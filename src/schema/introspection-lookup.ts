// Makes a `Lookup` from an introspection result, for `loadSchema`. unpack.ts does the same for a generated module.
import { at, below, fail, type Place } from "../errors/place.js";
import { NAME } from "../language/names.js";
import type { Any } from "../types/payload.js";
import { isArray, isObject } from "../values/objects.js";
import { DIRECTIVES, EXECUTABLE_LOCATION, packLocations } from "./format.js";
import { locationsOf } from "./introspection.js";
import { byName, type FieldInfo, type Lookup, type TypeInfo } from "./lookup.js";

/** A type, field, argument, enum value or directive of an introspection result, with its place for error messages. */
export interface Element {
  readonly name: string;
  readonly place: Place;
  readonly json: Any;
}

/** The `__schema` of an introspection result, with its types and directives by name. */
export interface IndexedSchema {
  readonly json: Any;
  readonly types: ReadonlyMap<string, Element>;
  readonly directives: ReadonlyMap<string, Element>;
}

/** For each `__TypeKind` of a named type: our kind, and the key that lists the type's members. */
const KINDS: ReadonlyMap<unknown, { kind: TypeInfo["kind"]; members?: string }> = new Map([
  ["OBJECT", { kind: "object", members: "fields" }],
  ["INTERFACE", { kind: "abstract", members: "fields" }],
  ["UNION", { kind: "abstract" }],
  ["INPUT_OBJECT", { kind: "input", members: "inputFields" }],
  ["ENUM", { kind: "enum", members: "enumValues" }],
  ["SCALAR", { kind: "scalar" }],
]);

function refuseIncomplete(place: Place, what: string): never {
  fail(place, "INVALID_INPUT", `expected ${what}. Pass a whole introspection result, as introspect() gives.`);
}

/** Each name is checked, since the builders write names from the schema into queries. */
function nameOf(place: Place, { name }: Any): string {
  return typeof name === "string" && NAME.test(name) ? name : refuseIncomplete(at(place, "name"), "a name");
}

/** Reads `list`, which is the value of `key` in the JSON object at `owner`. */
function elementsOf(owner: Place, key: string, list: unknown): Element[] {
  const listPlace = at(owner, key);
  if (!isArray(list)) refuseIncomplete(listPlace, "a list");
  return list.map((json, index) => {
    const place = at(listPlace, index);
    if (!isObject(json)) refuseIncomplete(place, "an object");
    return { name: nameOf(place, json), place, json };
  });
}

function kindOf({ place, json }: Element): { kind: TypeInfo["kind"]; members?: string } {
  return KINDS.get(json.kind) ?? refuseIncomplete(at(place, "kind"), "the kind of a named type");
}

/** The output fields, input fields or enum values of a type. */
export function membersOf(type: Element): Element[] {
  const { members } = kindOf(type);
  return members ? elementsOf(type.place, members, type.json[members]) : [];
}

/** Older servers give `null` for no arguments. */
export function argumentsOf({ place, json }: Element): Element[] {
  return elementsOf(place, "args", json.args ?? []);
}

function printType(place: Place, type: Any): string {
  if (!isObject(type)) refuseIncomplete(place, "a type");
  if (type.kind === "LIST") return `[${printType(below(place, "ofType"), type.ofType)}]`;
  if (type.kind === "NON_NULL") return `${printType(below(place, "ofType"), type.ofType)}!`;
  return nameOf(place, type);
}

/** The type of a field or an argument, as `FieldInfo` writes types: `first: Int! = 10` gives `Int!=`. */
function typeOf({ place, json }: Element): string {
  const type = printType(at(place, "type"), json.type);
  return type.endsWith("!") && typeof json.defaultValue === "string" ? `${type}=` : type;
}

function descriptionOf({ json }: Element): string | undefined {
  return typeof json.description === "string" ? json.description : undefined;
}

/** `hasTypes` is false for enum values and directives, which have no type of their own. */
function readFields(members: readonly Element[], hasTypes: boolean): Map<string, FieldInfo> {
  return new Map(
    byName(members).map((member) => {
      const args = byName(argumentsOf(member));
      const field: FieldInfo = {
        args: new Map(args.map((each) => [each.name, typeOf(each)])),
        type: hasTypes ? typeOf(member) : "",
        defaults: new Map(
          args.flatMap(({ name, json }) =>
            typeof json.defaultValue === "string" ? [[name, json.defaultValue]] : [],
          ),
        ),
        isDeprecated: member.json.isDeprecated === true,
        description: descriptionOf(member),
        argumentDescriptions: new Map(args.map((each) => [each.name, descriptionOf(each)])),
      };
      return [member.name, field];
    }),
  );
}

/**
 * The object types that a value of a type may have. For an interface, this reads the `interfaces` of every object
 * type and not the interface's `possibleTypes`. graphql-js does the same, so loaded and generated schemas agree.
 */
function possibleTypesOf({ types }: IndexedSchema, { name, place, json }: Element): string[] {
  if (json.kind === "UNION")
    return byName(elementsOf(place, "possibleTypes", json.possibleTypes)).map((type) => type.name);
  if (json.kind !== "INTERFACE") return [name];
  const implementsInterface = (type: Element): boolean =>
    type.json.kind === "OBJECT" &&
    elementsOf(type.place, "interfaces", type.json.interfaces ?? []).some((each) => each.name === name);
  return byName([...types.values()].filter(implementsInterface)).map((type) => type.name);
}

function readType(schema: IndexedSchema, type: Element): TypeInfo {
  const { kind } = kindOf(type);
  const members = membersOf(type);
  return {
    name: type.name,
    kind: kind === "input" && type.json.isOneOf ? "oneOf" : kind,
    fields: readFields(members, kind !== "enum"),
    possible: possibleTypesOf(schema, type),
    valueOrder: kind === "enum" ? members.map(({ name }) => name) : undefined,
    description: descriptionOf(type),
  };
}

/** The definition of `@include` or `@skip`. Every server has both, even if its introspection result omits them. */
function builtInDirective(place: Place, name: string): Element {
  const condition = { name: "if", type: { kind: "NON_NULL", ofType: { kind: "SCALAR", name: "Boolean" } } };
  return {
    name,
    place,
    json: { args: [condition], locations: ["FIELD", "FRAGMENT_SPREAD", "INLINE_FRAGMENT"] },
  };
}

export function indexIntrospection(place: Place, json: Any): IndexedSchema {
  const index = (key: string, list: unknown): Map<string, Element> =>
    new Map(elementsOf(place, key, list).map((element) => [element.name, element]));
  const directives = index("directives", json.directives ?? []);
  for (const name of ["include", "skip"]) directives.set(name, builtInDirective(place, name));
  return { json, types: index("types", json.types), directives };
}

/** Reads each type on first use, so that a large schema loads quickly. */
export function lookupOfIntrospection(schema: IndexedSchema): Lookup {
  const { json, types } = schema;
  const directives = [...schema.directives.values()].filter((directive) =>
    locationsOf(directive.json).some((location) => EXECUTABLE_LOCATION.test(location)),
  );
  const cache = new Map<string, TypeInfo>([
    [DIRECTIVES, { name: DIRECTIVES, kind: "object", fields: readFields(directives, false), possible: [] }],
  ]);
  const isSchemaType = (name: string): boolean => !name.startsWith("__");
  return {
    roots: {
      query: json.queryType?.name,
      mutation: json.mutationType?.name,
      subscription: json.subscriptionType?.name,
    },
    locations: Object.fromEntries(
      directives.map((each) => [each.name, packLocations(locationsOf(each.json), each.json.isRepeatable)]),
    ),
    hasFullDetail: true,
    typeNames: () => [...types.keys()].filter(isSchemaType).sort(),
    type(name) {
      const type = !cache.has(name) && types.get(name);
      if (type && isSchemaType(name)) cache.set(name, readType(schema, type));
      return cache.get(name);
    },
  };
}
