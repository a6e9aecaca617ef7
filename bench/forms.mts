// For each library: `prepare` writes a workload in its form, untimed, and `build` makes the request body.
import { gqlQuery } from "gql-braid";
import { gqlQuery as gqlPayloadQuery } from "gql-payload";
import queryBuilder from "gql-query-builder";
import { jsonToGraphQLQuery, VariableType } from "json-to-graphql-query";
import typed from "typed-graphqlify";
import type { Field, Node, Variable } from "./workloads.mjs";

// biome-ignore lint/suspicious/noExplicitAny: each library has a form of its own, which only it reads.
export type Form = any;

interface Library {
  prepare(roots: Field[]): Form;
  build(input: Form): { query: string; variables: Record<string, unknown> };
}

const entries = <T,>(list: readonly T[], entry: (item: T) => [string, unknown]): Form =>
  Object.fromEntries(list.map(entry));
const variablesOf = (nodes: readonly Node[]): Variable[] =>
  nodes.flatMap((node) => (typeof node === "string" ? [] : [...node.variables, ...variablesOf(node.fields)]));
const valuesOf = (roots: Field[]): Form => entries(variablesOf(roots), ({ name, value }) => [name, value]);

function descriptor({ argument, name, type, value }: Variable): Form {
  if (type === "ID!") return { value, type: "ID", required: true };
  return argument === name ? value : { name: argument, value };
}

function options(node: Node): Form {
  if (typeof node === "string") return node;
  const fields = node.fields.map(options);
  if (!node.variables.length) return { [node.name]: fields };
  return {
    operation: node.alias ? { name: node.name, alias: node.alias } : node.name,
    variables: entries(node.variables, (variable) => [variable.name, descriptor(variable)]),
    fields,
  };
}

const prepareOptions = (roots: Field[]): Form => (roots.length > 1 ? roots.map(options) : options(roots[0]));

/** The roots as `{ name: options }`, each under its alias. */
export const prepareNamed = (roots: Field[]): Form =>
  entries(roots, (root) => [root.alias ?? root.name, options({ ...root, alias: undefined })]);

function json(nodes: readonly Node[]): Form {
  return entries(nodes, (node) => {
    if (typeof node === "string") return [node, true];
    const body = json(node.fields);
    if (node.alias) body.__aliasFor = node.name;
    if (node.variables.length)
      body.__args = entries(node.variables, (v) => [v.argument, new VariableType(v.name)]);
    return [node.alias ?? node.name, body];
  });
}

function graphqlify(nodes: readonly Node[]): Form {
  return entries(nodes, (node) => {
    if (typeof node === "string") return [node, typed.types.string];
    const body = graphqlify(node.fields);
    if (node.variables.length)
      typed.params(
        entries(node.variables, (v) => [v.argument, `$${v.name}`]),
        body,
      );
    return [node.alias ? typed.alias(node.alias, node.name) : node.name, body];
  });
}

export const libraries: Record<string, Library> = {
  "gql-braid": { prepare: prepareOptions, build: (input) => gqlQuery(input) },
  "gql-payload": { prepare: prepareOptions, build: (input) => gqlPayloadQuery(input) },
  "gql-query-builder": { prepare: prepareOptions, build: (input) => queryBuilder.query(input) },
  // The last two leave the values to the caller, so they get them ready-made.
  "json-to-graphql-query": {
    prepare: (roots) => ({
      object: {
        query: { __variables: entries(variablesOf(roots), (v) => [v.name, v.type]), ...json(roots) },
      },
      variables: valuesOf(roots),
    }),
    build: ({ object, variables }) => ({ query: jsonToGraphQLQuery(object), variables }),
  },
  "typed-graphqlify": {
    prepare: (roots) => ({
      object: typed.params(
        entries(variablesOf(roots), (v) => [`$${v.name}`, v.type]),
        graphqlify(roots),
      ),
      variables: valuesOf(roots),
    }),
    build: ({ object, variables }) => ({ query: typed.query(object).toString(), variables }),
  },
};
