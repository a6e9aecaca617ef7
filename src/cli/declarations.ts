// Every name from the schema is written as a key, so none can collide with a word of TypeScript's.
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
import { typesOf } from "./order.js";
import { APPSYNC_SCALARS, BUILT_IN_SCALARS } from "./scalars.js";

interface Documented {
  readonly description?: string | null | undefined;
  readonly deprecationReason?: string | null | undefined;
}

/** Text cannot close the comment, nor pass for a tag or a compiler directive. */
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

function spell(type: GraphQLType, isInput: boolean): string {
  const bare = isNonNullType(type) ? type.ofType : type;
  let text: string;
  if (isListType(bare)) text = `${isInput ? "readonly " : ""}(${spell(bare.ofType, isInput)})[]`;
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
  const type = spell(value.type, true);
  const isRequired = isRequiredArgument(value as GraphQLArgument);
  return [...comment(value), isRequired ? `${value.name}: ${type};` : `${value.name}?: ${type} | undefined;`];
}

function inputType(type: GraphQLInputObjectType): string[] {
  const fields = byName(Object.values(type.getFields()));
  if (!type.isOneOf) return block(`${type.name}: `, fields.flatMap(inputValue), ";");
  const choices = fields.flatMap((chosen) => {
    const lines = fields.flatMap((field) =>
      field === chosen
        ? [...comment(field), `${field.name}: ${spell(field.type, true).replace(/ \| null$/, "")};`]
        : `${field.name}?: never;`,
    );
    return block("| ", lines, "");
  });
  return [
    `${type.name}:`,
    ...choices.map((line, index) => `  ${line}${index === choices.length - 1 ? ";" : ""}`),
  ];
}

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
  const parts = `type: ${spell(field.type, false)}${isCompositeType(named) ? `; of: "${named.name}"` : ""}`;
  const open = `${field.name}: { ${parts}`;
  return [
    ...comment(field),
    ...(field.args.length
      ? block(`${open}; args: `, byName(field.args).flatMap(inputValue), " };")
      : [`${open} };`]),
  ];
}

/** The types of a generated module. `scalars` maps names to TypeScript types. */
export function declareSchema(
  schema: GraphQLSchema,
  scalars: ReadonlyMap<string, string>,
  format: number,
): string {
  const types = typesOf(schema);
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
