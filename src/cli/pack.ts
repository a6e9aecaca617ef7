// Writes the packed schema of a generated module. src/schema/format.ts describes the format.
import {
  astFromValue,
  type GraphQLArgument,
  type GraphQLDirective,
  type GraphQLEnumType,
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
  Kind,
  print,
  type ValueNode,
  valueFromAST,
} from "graphql";
import {
  capitalise,
  DEPRECATED,
  DIRECTIVES,
  EXECUTABLE_LOCATION,
  type KINDS,
  type PackedSchema,
  PREFIX_MARKS,
  packLocations,
} from "../schema/format.js";
import { byName } from "../schema/lookup.js";
import { namedTypesOf } from "./read-schema.js";

interface Field {
  readonly name: string;
  readonly type: string;
  readonly args: readonly GraphQLArgument[];
  readonly deprecationReason?: string | null | undefined;
}

interface TypeEntry {
  readonly name: string;
  readonly mark: keyof typeof KINDS;
  readonly fields: readonly Field[];
}

/**
 * Packs names with `PREFIX_MARKS`: `Book` and `BookInput` give `" Book%Input"`. A name is written in full if it
 * shares fewer than `minPrefix` characters with the name before.
 */
function packNames(names: readonly string[], minPrefix: number): string {
  const packed = names.map((name, index) => {
    let shared = 0;
    while (
      shared < Math.min(name.length, PREFIX_MARKS.length - 1) &&
      name[shared] === names[index - 1]?.[shared]
    )
      shared++;
    return shared < minPrefix ? PREFIX_MARKS[0] + name : PREFIX_MARKS[shared] + name.slice(shared);
  });
  return packed.join("");
}

/** The type of an argument or input field. `=` marks a non-null type with a default: `Int! = 10` gives `Int!=`. */
function inputType(value: GraphQLArgument | GraphQLInputField): string {
  return isNonNullType(value.type) && !isRequiredArgument(value as GraphQLArgument)
    ? `${value.type}=`
    : `${value.type}`;
}

function fieldsOf(type: GraphQLNamedType): Field[] {
  if (isInputObjectType(type))
    return Object.values(type.getFields()).map((field) => ({ ...field, type: inputType(field), args: [] }));
  if (isEnumType(type)) return type.getValues().map((value) => ({ ...value, type: "", args: [] }));
  if (!("getFields" in type)) return [];
  return Object.values(type.getFields()).map((field) => ({ ...field, type: `${field.type}` }));
}

function markOf(type: GraphQLNamedType): keyof typeof KINDS {
  if (isInputObjectType(type)) return type.isOneOf ? "*" : "<";
  if (isEnumType(type)) return "#";
  if (isScalarType(type)) return "=";
  return isAbstractType(type) ? "|" : "";
}

function entryOf(type: GraphQLNamedType): TypeEntry {
  return { name: type.name, mark: markOf(type), fields: fieldsOf(type) };
}

/** A type as format 1 stored it: with no enum values, no `@oneOf` or abstract mark, and no exact result types. */
function entryOfFormat1(type: GraphQLNamedType): TypeEntry {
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

/** Sorts indexes, and gives the distance of each from the index before: `[8, 5]` gives `[5, 3]`. */
function gapsBetween(indexes: readonly number[]): number[] {
  const sorted = [...indexes].sort((a, b) => a - b);
  return sorted.map((index, position) => index - (sorted[position - 1] ?? 0));
}

/** The directives that a query can use: `@include`, `@skip`, and the schema's own executable directives. */
function directivesOf(schema: GraphQLSchema): GraphQLDirective[] {
  const own = schema
    .getDirectives()
    .filter(
      (directive) =>
        !isSpecifiedDirective(directive) && directive.locations.some((at) => EXECUTABLE_LOCATION.test(at)),
    );
  return byName([GraphQLIncludeDirective, GraphQLSkipDirective, ...own]);
}

/** One enum's entry in `valueOrders`. */
function packValueOrder(type: GraphQLEnumType): string {
  const sorted = new Map(byName(type.getValues()).map((value, index) => [value, index]));
  const order = type.getValues().map((value) => sorted.get(value) as number);
  return order.every((index, position) => index === position)
    ? ""
    : order.map((index) => index.toString(36)).join(" ");
}

/** An argument's default as an introspection result has it, with the defaults of its own fields filled in. */
function defaultOf(argument: GraphQLArgument): ValueNode | null | undefined {
  // graphql 17 keeps the literal, and earlier versions keep its value.
  const literal = (argument as { default?: { literal?: ValueNode } }).default?.literal;
  try {
    return astFromValue(
      literal ? valueFromAST(literal, argument.type) : argument.defaultValue,
      argument.type,
    );
  } catch {
    // graphql-js cannot write an object that is the value of a custom scalar.
    return literal ?? argument.astNode?.defaultValue;
  }
}

/** Sorts fields, so that the text is the same for any order in the source and any version of graphql. */
function printValue(node: ValueNode): string {
  if (node.kind === Kind.LIST) return `[${node.values.map(printValue).join(", ")}]`;
  if (node.kind !== Kind.OBJECT) return print(node);
  const fields = node.fields.map(({ name, value }) => `${name.value}: ${printValue(value)}`);
  return `{${fields.sort().join(", ")}}`;
}

function packDefaults(types: readonly TypeEntry[]): NonNullable<PackedSchema["defaults"]> {
  const defaults: Record<string, Record<string, string>> = {};
  for (const type of types) {
    for (const field of byName(type.fields)) {
      const texts = byName(field.args).flatMap((argument) => {
        const node = defaultOf(argument);
        return node?.kind === Kind.OBJECT || node?.kind === Kind.INT
          ? [[argument.name, printValue(node)]]
          : [];
      });
      if (texts.length) defaults[`${type.name}.${field.name}`] = Object.fromEntries(texts);
    }
  }
  return defaults;
}

export function packSchema(schema: GraphQLSchema, format: number): PackedSchema {
  const types = namedTypesOf(schema).map(format === 1 ? entryOfFormat1 : entryOf);
  const directives = directivesOf(schema);
  types.push({
    name: DIRECTIVES,
    mark: "",
    fields: directives.map(({ name, args }) => ({ name, type: "", args })),
  });
  const typeIndexes = new Map(types.map(({ name }, index) => [name, index]));
  const fieldIndexes = new Map<string, number>();
  // Each distinct field is one row, however many types have that field.
  const rows: [name: string, result: string, args: string][] = [];

  const members = types.map(({ mark, fields }, owner) => {
    const before = rows.length;
    const shared: number[] = [];
    for (const field of byName(fields)) {
      const stem = capitalise(field.name);
      const encodeType = (type: string): string =>
        type.replace(/\w+/, (name) => {
          const index = typeIndexes.get(name) as number;
          if (name.startsWith(stem)) return `^${name.slice(stem.length)}`;
          return Math.abs(index - owner) < 4 ? `~${index - owner}` : index.toString(36);
        });
      const args = byName(field.args).map(
        (argument) => `${argument.name}:${encodeType(inputType(argument))}`,
      );
      const flag = format > 3 && typeof field.deprecationReason === "string" ? DEPRECATED : "";
      const row: (typeof rows)[number] = [field.name, flag + encodeType(field.type), args.join(",")];
      const index = fieldIndexes.get(row.join(" "));
      if (index === undefined) fieldIndexes.set(row.join(" "), rows.push(row) - 1);
      else shared.push(index);
    }
    const gaps = gapsBetween(shared);
    return (
      mark + [rows.length - before, ...gaps].map((number) => (number ? number.toString(36) : "")).join(" ")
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
      rows.map(([name]) => name),
      4,
    ),
    results: rows.map(([, result]) => result).join(" "),
    args: rows.map(([, , args]) => args).join(" "),
  };
  if (format === 1) return table;
  const format2: PackedSchema = {
    ...table,
    possible: namedTypesOf(schema)
      .filter(isAbstractType)
      .map((type) =>
        gapsBetween(schema.getPossibleTypes(type).map(({ name }) => typeIndexes.get(name) as number)),
      )
      .map((gaps) => gaps.map((gap) => gap.toString(36)).join(" "))
      .join(","),
    locations: Object.fromEntries(
      directives.map(({ name, locations, isRepeatable }) => [name, packLocations(locations, isRepeatable)]),
    ),
  };
  if (format < 4) return format2;
  const valueOrders = namedTypesOf(schema).filter(isEnumType).map(packValueOrder).join(",");
  return { ...format2, valueOrders, defaults: packDefaults(types) };
}
