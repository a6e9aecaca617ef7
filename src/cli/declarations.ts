// Writes the TypeScript types of a generated module. Every name from the schema is written as a key, as in
// `Enums["Order"]`, so that no name can collide with a TypeScript keyword or global.
import {
  type GraphQLArgument,
  type GraphQLEnumType,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLInputObjectType,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
  getNamedType,
  isAbstractType,
  isCompositeType,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isRequiredArgument,
  isScalarType,
  isSpecifiedScalarType,
} from "graphql";
import { byName } from "../schema/lookup.js";
import { namedTypesOf } from "./named-types.js";
import { APPSYNC_SCALARS, BUILT_IN_SCALARS } from "./scalars.js";

interface Documented {
  readonly description?: string | null | undefined;
  readonly deprecationReason?: string | null | undefined;
}

/** Escapes a description, so that it cannot close its comment or pass for a TSDoc tag or a compiler directive. */
function escapeText(text: string): string {
  return text
    .replaceAll("*/", "*\\/")
    .replace(/(^|[^\w\\])@/g, "$1\\@")
    .trim();
}

function comment({ description, deprecationReason }: Documented): string[] {
  const deprecated =
    typeof deprecationReason === "string" ? `@deprecated ${escapeText(deprecationReason)}` : "";
  const text = [escapeText(description ?? ""), deprecated].filter(Boolean).join("\n");
  const lines = text.split(/\r\n?|[\n\u2028\u2029]/).map((line) => line.trimEnd());
  if (!text) return [];
  return lines.length === 1
    ? [`/** ${lines[0]} */`]
    : ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}

/** Indented `lines` in braces, with `open` before the braces and `close` after. */
function block(open: string, lines: readonly string[], close: string): string[] {
  return lines.length
    ? [`${open}{`, ...lines.map((line) => `  ${line}`), `}${close}`]
    : [`${open}{}${close}`];
}

function union(names: readonly { name: string }[]): string {
  return (
    byName(names)
      .map(({ name }) => `"${name}"`)
      .join(" | ") || "never"
  );
}

/**
 * The TypeScript for a GraphQL type. An output type with subfields is its quoted name: `[Book!]` gives `("Book")[]
 * | null`.
 */
function toTypeScript(type: GraphQLType, isInput: boolean): string {
  const bare = isNonNullType(type) ? type.ofType : type;
  let text: string;
  if (isListType(bare)) text = `${isInput ? "readonly " : ""}(${toTypeScript(bare.ofType, isInput)})[]`;
  else if (isEnumType(bare)) text = `Enums["${bare.name}"]`;
  else if (isInputObjectType(bare)) text = `Inputs["${bare.name}"]`;
  else if (!isScalarType(bare)) text = `"${bare}"`;
  else
    text =
      isInput && bare.name === "ID"
        ? "string | number"
        : (BUILT_IN_SCALARS.get(bare.name) ?? `Scalars["${bare.name}"]`);
  return bare === type ? `${text} | null` : text;
}

function inputValue(value: GraphQLArgument | GraphQLInputField): string[] {
  const type = toTypeScript(value.type, true);
  const isRequired = isRequiredArgument(value as GraphQLArgument);
  return [...comment(value), isRequired ? `${value.name}: ${type};` : `${value.name}?: ${type} | undefined;`];
}

/** An input object. A `@oneOf` input is a union, in which each member has one field and forbids the others. */
function inputType(type: GraphQLInputObjectType): string[] {
  const fields = byName(Object.values(type.getFields()));
  if (!type.isOneOf) return block(`${type.name}: `, fields.flatMap(inputValue), ";");
  const choices = fields.flatMap((chosen) => {
    const lines = fields.flatMap((field) =>
      field === chosen
        ? [...comment(field), `${field.name}: ${toTypeScript(field.type, true).replace(/ \| null$/, "")};`]
        : `${field.name}?: never;`,
    );
    return block("| ", lines, "");
  });
  return [
    `${type.name}:`,
    ...choices.map((line, index) => `  ${line}${index === choices.length - 1 ? ";" : ""}`),
  ];
}

/** A union of strings. Its members cannot have comments, so the values' descriptions go in the enum's comment. */
function enumType(type: GraphQLEnumType): string[] {
  const values = byName(type.getValues());
  const notes = values
    .filter((value) => value.description || typeof value.deprecationReason === "string")
    .map(({ name, description, deprecationReason }) => {
      const deprecated = typeof deprecationReason === "string" ? `Deprecated: ${deprecationReason}` : "";
      return `- \`${name}\`: ${[description, deprecated].filter(Boolean).join(" ")}`;
    });
  return [
    ...comment({ description: [type.description ?? "", ...notes].join("\n") }),
    `${type.name}: ${union(values)};`,
  ];
}

function outputField(field: GraphQLField<unknown, unknown>): string[] {
  const named = getNamedType(field.type);
  const parts = `type: ${toTypeScript(field.type, false)}${isCompositeType(named) ? `; of: "${named.name}"` : ""}`;
  const open = `${field.name}: { ${parts}`;
  return [
    ...comment(field),
    ...(field.args.length
      ? block(`${open}; args: `, byName(field.args).flatMap(inputValue), " };")
      : [`${open} };`]),
  ];
}

/** The type declarations of a generated module. `scalars` maps custom scalars to TypeScript types. */
export function declareSchema(
  schema: GraphQLSchema,
  scalars: ReadonlyMap<string, string>,
  format: number,
): string {
  const types = namedTypesOf(schema);
  const exported = format === 1 ? "" : "export ";
  const section = <T extends GraphQLNamedType>(
    head: string,
    members: T[],
    write: (type: T) => string[],
  ): string =>
    block(
      `${head} `,
      members.flatMap((type) => [...(isEnumType(type) ? [] : comment(type)), ...write(type)]),
      "",
    ).join("\n");
  const root = (type: GraphQLNamedType | null | undefined): string => (type ? `"${type.name}"` : "never");
  return [
    section(
      "export interface Scalars",
      types.filter(isScalarType).filter((type) => !isSpecifiedScalarType(type)),
      ({ name }) => [`${name}: ${scalars.get(name) ?? APPSYNC_SCALARS.get(name) ?? "unknown"};`],
    ),
    section("export interface Enums", types.filter(isEnumType), enumType),
    section("export interface Inputs", types.filter(isInputObjectType), inputType),
    section(`${exported}interface Fields`, types.filter(isCompositeType), (type) =>
      block(
        `${type.name}: `,
        "getFields" in type ? byName(Object.values(type.getFields())).flatMap(outputField) : [],
        ";",
      ),
    ),
    section(`${exported}interface Possible`, types.filter(isAbstractType), (type) => [
      `${type.name}: ${union(schema.getPossibleTypes(type))};`,
    ]),
    block(
      "export interface Schema ",
      [
        `query: ${root(schema.getQueryType())};`,
        `mutation: ${root(schema.getMutationType())};`,
        `subscription: ${root(schema.getSubscriptionType())};`,
        "fields: Fields;",
        "possible: Possible;",
      ],
      "",
    ).join("\n"),
  ].join("\n\n");
}
