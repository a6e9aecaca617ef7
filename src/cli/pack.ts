// Writes the table that src/schema/format.ts describes.
import {
  type GraphQLArgument,
  type GraphQLDirective,
  GraphQLIncludeDirective,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLSchema,
  GraphQLSkipDirective,
  getNamedType,
  isAbstractType,
  isCompositeType,
  isEnumType,
  isInputObjectType,
  isNonNullType,
  isRequiredArgument,
  isScalarType,
  isSpecifiedDirective,
} from "graphql";
import {
  capitalise,
  DIRECTIVES,
  EXECUTABLE,
  type KINDS,
  MARKS,
  type PackedSchema,
  packLocations,
} from "../schema/format.js";
import { byName } from "../schema/lookup.js";
import { typesOf } from "./order.js";

interface Field {
  readonly name: string;
  readonly type: string;
  readonly args: readonly GraphQLArgument[];
}

interface Entry {
  readonly name: string;
  readonly mark: keyof typeof KINDS;
  readonly fields: readonly Field[];
}

function packNames(names: readonly string[], minimum: number): string {
  const packed = names.map((name, index) => {
    let shared = 0;
    while (shared < Math.min(name.length, MARKS.length - 1) && name[shared] === names[index - 1]?.[shared])
      shared++;
    return shared < minimum ? MARKS[0] + name : MARKS[shared] + name.slice(shared);
  });
  return packed.join("");
}

/** A default matters only where it lets a non-null value be left out. */
function inputType(value: GraphQLArgument | GraphQLInputField): string {
  return isNonNullType(value.type) && !isRequiredArgument(value as GraphQLArgument)
    ? `${value.type}=`
    : `${value.type}`;
}

function fieldsOf(type: GraphQLNamedType): Field[] {
  if (isInputObjectType(type))
    return Object.values(type.getFields()).map((field) => ({
      name: field.name,
      type: inputType(field),
      args: [],
    }));
  if (isEnumType(type)) return type.getValues().map(({ name }) => ({ name, type: "", args: [] }));
  if (!("getFields" in type)) return [];
  return Object.values(type.getFields()).map(({ name, type: result, args }) => ({
    name,
    type: `${result}`,
    args,
  }));
}

function markOf(type: GraphQLNamedType): keyof typeof KINDS {
  if (isInputObjectType(type)) return type.isOneOf ? "*" : "<";
  if (isEnumType(type)) return "#";
  if (isScalarType(type)) return "=";
  return isAbstractType(type) ? "|" : "";
}

function entryOf(type: GraphQLNamedType): Entry {
  return { name: type.name, mark: markOf(type), fields: fieldsOf(type) };
}

/** Leaves out what format 1 does not know. */
function entryOfFormat1(type: GraphQLNamedType): Entry {
  const { name, mark, fields } = entryOf(type);
  if (isEnumType(type)) return { name, mark, fields: [] };
  if (isInputObjectType(type)) return { name, mark: "<", fields };
  if (!("getFields" in type)) return { name, mark: isScalarType(type) ? mark : "", fields };
  const results = fields.map((field) => {
    const named = getNamedType(type.getFields()[field.name].type);
    return { ...field, type: isCompositeType(named) ? named.name : "" };
  });
  return { name, mark: "", fields: results };
}

function gapsBetween(indexes: readonly number[]): number[] {
  const sorted = [...indexes].sort((a, b) => a - b);
  return sorted.map((index, position) => index - (sorted[position - 1] ?? 0));
}

function directivesOf(schema: GraphQLSchema): GraphQLDirective[] {
  const own = schema
    .getDirectives()
    .filter(
      (directive) =>
        !isSpecifiedDirective(directive) && directive.locations.some((at) => EXECUTABLE.test(at)),
    );
  return byName([GraphQLIncludeDirective, GraphQLSkipDirective, ...own]);
}

export function packSchema(schema: GraphQLSchema, format: number): PackedSchema {
  const types = typesOf(schema).map(format === 1 ? entryOfFormat1 : entryOf);
  const directives = directivesOf(schema);
  types.push({
    name: DIRECTIVES,
    mark: "",
    fields: directives.map(({ name, args }) => ({ name, type: "", args })),
  });
  const indexes = new Map(types.map(({ name }, index) => [name, index]));
  const known = new Map<string, number>();
  const columns: [name: string, result: string, args: string][] = [];

  const members = types.map(({ mark, fields }, owner) => {
    const before = columns.length;
    const shared: number[] = [];
    for (const field of byName(fields)) {
      const stem = capitalise(field.name);
      const code = (type: string): string =>
        type.replace(/\w+/, (name) => {
          const index = indexes.get(name) as number;
          if (name.startsWith(stem)) return `^${name.slice(stem.length)}`;
          return Math.abs(index - owner) < 4 ? `~${index - owner}` : index.toString(36);
        });
      const args = byName(field.args).map((argument) => `${argument.name}:${code(inputType(argument))}`);
      const column: (typeof columns)[number] = [field.name, code(field.type), args.join(",")];
      const index = known.get(column.join(" "));
      if (index === undefined) known.set(column.join(" "), columns.push(column) - 1);
      else shared.push(index);
    }
    const gaps = gapsBetween(shared);
    return (
      mark + [columns.length - before, ...gaps].map((number) => (number ? number.toString(36) : "")).join(" ")
    );
  });

  const table: PackedSchema = {
    format,
    roots: {
      query: schema.getQueryType()?.name,
      mutation: schema.getMutationType()?.name,
      subscription: schema.getSubscriptionType()?.name,
    },
    types: packNames(
      types.map(({ name }) => name),
      1,
    ),
    members: members.join(","),
    fields: packNames(
      columns.map(([name]) => name),
      4,
    ),
    results: columns.map(([, result]) => result).join(" "),
    args: columns.map(([, , args]) => args).join(" "),
  };
  if (format === 1) return table;
  return {
    ...table,
    possible: typesOf(schema)
      .filter(isAbstractType)
      .map((type) =>
        gapsBetween(schema.getPossibleTypes(type).map(({ name }) => indexes.get(name) as number)),
      )
      .map((gaps) => gaps.map((gap) => gap.toString(36)).join(" "))
      .join(","),
    locations: Object.fromEntries(
      directives.map(({ name, locations, isRepeatable }) => [name, packLocations(locations, isRepeatable)]),
    ),
  };
}
