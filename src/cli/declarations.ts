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
  type GraphQLUnionType,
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
  isUnionType,
} from "graphql";
import { append } from "../language/collect.js";
import { byName } from "../schema/lookup.js";
import { namedTypesOf } from "./read-schema.js";
import { APPSYNC_SCALARS } from "./scalars.js";

/** What decides a module's text, besides the schema. */
export interface ModuleOptions {
  /** An older format only for `--check`, which compares a stored module in that module's own format. */
  readonly format: number;
  /** From `--scalar`: the TypeScript type of each custom scalar. */
  readonly scalarTypes: ReadonlyMap<string, string>;
  /** From `--scalars`: the path by which the module imports that file. */
  readonly scalarsPath: string | undefined;
}

/** Where a type is written. `scalars` names the interface that has the custom scalars' types for that side. */
interface Side {
  readonly isInput: boolean;
  readonly scalars: "Scalars" | "ScalarInputs";
}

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

function scalarType(type: GraphQLNamedType, { isInput, scalars }: Side): string {
  if (!isSpecifiedScalarType(type)) return `${scalars}["${type.name}"]`;
  if (type.name === "Int" || type.name === "Float") return "number";
  if (type.name === "Boolean") return "boolean";
  return isInput && type.name === "ID" ? "string | number" : "string";
}

/**
 * The TypeScript for a GraphQL type. An output type with subfields is its quoted name: `[Book!]` gives `("Book")[]
 * | null`.
 */
function toTypeScript(type: GraphQLType, side: Side): string {
  const bare = isNonNullType(type) ? type.ofType : type;
  let text: string;
  if (isListType(bare)) text = `${side.isInput ? "readonly " : ""}(${toTypeScript(bare.ofType, side)})[]`;
  else if (isEnumType(bare)) text = `Enums["${bare.name}"]`;
  else if (isInputObjectType(bare)) text = `Inputs["${bare.name}"]`;
  else if (!isScalarType(bare)) text = `"${bare}"`;
  else text = scalarType(bare, side);
  return bare === type ? `${text} | null` : text;
}

function inputValue(value: GraphQLArgument | GraphQLInputField, inputs: Side): string[] {
  const type = toTypeScript(value.type, inputs);
  const isRequired = isRequiredArgument(value as GraphQLArgument);
  return [...comment(value), isRequired ? `${value.name}: ${type};` : `${value.name}?: ${type} | undefined;`];
}

/** An input object. A `@oneOf` input is a union, in which each member has one field and forbids the others. */
function inputType(type: GraphQLInputObjectType, inputs: Side): string[] {
  const fields = byName(Object.values(type.getFields()));
  if (!type.isOneOf)
    return block(
      `${type.name}: `,
      fields.flatMap((field) => inputValue(field, inputs)),
      ";",
    );
  const choices = fields.flatMap((chosen) => {
    const lines = fields.flatMap((field) =>
      field === chosen
        ? [...comment(field), `${field.name}: ${toTypeScript(field.type, inputs).replace(/ \| null$/, "")};`]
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

function outputField(field: GraphQLField<unknown, unknown>, inputs: Side, format: number): string[] {
  const named = getNamedType(field.type);
  const parts = [`type: ${toTypeScript(field.type, { isInput: false, scalars: "Scalars" })}`];
  if (isCompositeType(named)) parts.push(`of: "${named.name}"`);
  if (format > 3 && typeof field.deprecationReason === "string") parts.push("deprecated: true");
  const open = `${field.name}: { ${parts.join("; ")}`;
  return [
    ...comment(field),
    ...(field.args.length
      ? block(
          `${open}; args: `,
          byName(field.args).flatMap((each) => inputValue(each, inputs)),
          " };",
        )
      : [`${open} };`]),
  ];
}

/** The fields that have different types in different members of a union, to which `allFields` may give aliases. */
function clashesIn(type: GraphQLUnionType): { name: string }[] {
  const typesByName = new Map<string, string[]>();
  for (const member of type.getTypes())
    for (const field of Object.values(member.getFields())) append(typesByName, field.name, `${field.type}`);
  return [...typesByName].filter(([, types]) => new Set(types).size > 1).map(([name]) => ({ name }));
}

/** The type declarations of a generated module. */
export function declareSchema(
  schema: GraphQLSchema,
  { format, scalarTypes, scalarsPath }: ModuleOptions,
): string {
  const types = namedTypesOf(schema);
  const inputs: Side = { isInput: true, scalars: scalarsPath ? "ScalarInputs" : "Scalars" };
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
  // With `--scalars`, the compiler reads a scalar's type off its functions, with the type named `reader`.
  const scalarSection = (title: Side["scalars"], reader: string): string =>
    section(
      `export interface ${title}`,
      types.filter(isScalarType).filter((type) => !isSpecifiedScalarType(type)),
      ({ name }) => {
        const plain = scalarTypes.get(name) ?? APPSYNC_SCALARS.get(name) ?? "unknown";
        return [`${name}: ${scalarsPath ? `${reader}<typeof scalars, "${name}", ${plain}>` : plain};`];
      },
    );
  const clashes = types.filter(isUnionType).map((type) => `${type.name}: ${union(clashesIn(type))};`);
  return [
    scalarSection("Scalars", "ScalarResult"),
    ...(scalarsPath ? [scalarSection("ScalarInputs", "ScalarInput")] : []),
    section("export interface Enums", types.filter(isEnumType), enumType),
    section("export interface Inputs", types.filter(isInputObjectType), (type) => inputType(type, inputs)),
    section(`${exported}interface Fields`, types.filter(isCompositeType), (type) =>
      block(
        `${type.name}: `,
        "getFields" in type
          ? byName(Object.values(type.getFields())).flatMap((field) => outputField(field, inputs, format))
          : [],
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
        ...(format > 3 ? ["inputs: Inputs;", "enums: Enums;", ...block("clashes: ", clashes, ";")] : []),
      ],
      "",
    ).join("\n"),
  ].join("\n\n");
}
