import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  buildSchema,
  getNullableType,
  getOperationAST,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  parse,
  typeFromAST,
  valueFromASTUntyped,
} from "graphql";
import { withResolvers } from "./resolvers.mjs";

function sample(wrapped, random, depth = 0) {
  const type = getNullableType(wrapped);
  const small = Math.floor(random() * 3);
  if (isListType(type)) return depth > 2 ? [] : [sample(type.ofType, random, depth + 1)];
  if (isEnumType(type)) return type.getValues()[small % type.getValues().length].name;
  if (!isInputObjectType(type))
    return { Int: small, Float: small / 2, Boolean: small > 0 }[type.name] ?? `s${small}`;
  const fields = Object.values(type.getFields()).filter(
    (field) => isNonNullType(field.type) || (!depth && random() < 0.3),
  );
  return Object.fromEntries(fields.map((field) => [field.name, sample(field.type, random, depth + 1)]));
}

/**
 * @typedef {{ query: string, variables: Record<string, unknown> }} Body
 * @typedef {{ name: string, text: string, kind: "query" | "mutation", payload: (random: () => number) => Body }} Operation
 * @typedef {{ name: string, schemaPath: string, schema: import("graphql").GraphQLSchema, operations: Operation[] }} Corpus
 */

/**
 * Each subfolder holds schema.graphql and operations.json. `payload(random)` draws values from a small pool, so some collide.
 * @returns {Corpus[]}
 */
export function readCorpus(folder) {
  if (!folder)
    throw new Error("Pass a corpus folder: each subfolder holds schema.graphql and operations.json.");
  const names = readdirSync(folder).filter((name) => existsSync(join(folder, name, "operations.json")));
  if (!names.length) throw new Error(`No subfolder of ${folder} holds operations.json.`);
  return names.map((name) => {
    const schemaPath = join(folder, name, "schema.graphql");
    const schema = withResolvers(buildSchema(readFileSync(schemaPath, "utf8")));
    const operations = JSON.parse(readFileSync(join(folder, name, "operations.json"), "utf8")).map(
      ({ name, text }) => {
        const { operation: kind, variableDefinitions } = getOperationAST(parse(text));
        const types = variableDefinitions.map(({ variable, type }) => [
          variable.name.value,
          typeFromAST(schema, type),
        ]);
        const payload = (random) => {
          const given = types.filter(([, type]) => isNonNullType(type) || random() < 0.7);
          return {
            query: text,
            variables: Object.fromEntries(given.map(([key, type]) => [key, sample(type, random)])),
          };
        };
        return { name, text, kind, payload };
      },
    );
    return { name, schemaPath, schema, operations };
  });
}

/**
 * Every operation once, shuffled into groups of one kind.
 * @returns {Operation[][]}
 */
export function groupsOf(operations, random, size) {
  return ["query", "mutation"].flatMap((kind) => {
    const left = operations
      .filter((operation) => operation.kind === kind)
      .map((operation) => [random(), operation]);
    left.sort(([a], [b]) => a - b);
    const groups = [];
    while (left.length) groups.push(left.splice(0, size()).map(([, operation]) => operation));
    return groups;
  });
}

/** Source text for a call to a generated builder, written as a user would: bare values, and no types. */
export function bareOptions({ query, variables }) {
  const document = parse(query);
  const operation = getOperationAST(document);
  const defaults = new Map(
    operation.variableDefinitions.map((node) => [node.variable.name.value, node.defaultValue]),
  );
  const given = (name) => variables[name] ?? (defaults.get(name) && valueFromASTUntyped(defaults.get(name)));
  const object = (entries) => `{ ${entries.filter(Boolean).join(", ")} }`;
  function literal(node) {
    if (node.kind === "Variable")
      return `variable("${node.name.value}", ${JSON.stringify(given(node.name.value))})`;
    if (node.kind === "ListValue") return `[${node.values.map(literal).join(", ")}]`;
    return node.kind === "ObjectValue" ? pairs(node.fields) : JSON.stringify(valueFromASTUntyped(node));
  }
  const pairs = (nodes) => object(nodes.map((node) => `${node.name.value}: ${literal(node.value)}`));
  const list = (set) => `[${set.selections.map(entry).join(", ")}]`;
  function entry(node) {
    const directives =
      node.directives.length &&
      `directives: ${object(node.directives.map((each) => `${each.name.value}: ${pairs(each.arguments)}`))}`;
    const fields = node.selectionSet && `fields: ${list(node.selectionSet)}`;
    if (node.kind === "FragmentSpread") return object([`operation: "...${node.name.value}"`, directives]);
    if (node.kind !== "Field")
      return object([
        `operation: "...${node.typeCondition ? ` on ${node.typeCondition.name.value}` : ""}"`,
        directives,
        fields,
      ]);
    const head = JSON.stringify(node.alias ? `${node.alias.value}: ${node.name.value}` : node.name.value);
    if (!node.arguments.length && !directives)
      return fields ? `{ ${head}: ${list(node.selectionSet)} }` : head;
    const passed = node.arguments.filter(({ value }) => value.kind === "Variable");
    const inline = node.arguments.filter(({ value }) => value.kind !== "Variable");
    const values = passed.map(
      ({ name, value }) => `${name.value}: ${JSON.stringify(given(value.name.value))}`,
    );
    return object([
      `operation: ${head}`,
      passed.length && `variables: ${object(values)}`,
      inline.length && `args: ${pairs(inline)}`,
      directives,
      fields,
    ]);
  }
  const fragments = document.definitions
    .filter((node) => node.typeCondition)
    .map((node) =>
      object([
        `name: "${node.name.value}"`,
        `on: "${node.typeCondition.name.value}"`,
        `fields: ${list(node.selectionSet)}`,
      ]),
    );
  const builder = operation.operation === "query" ? "gqlQuery" : "gqlMutation";
  return `${builder}(${list(operation.selectionSet)}${fragments.length ? `, { fragments: [${fragments.join(", ")}] }` : ""})`;
}
