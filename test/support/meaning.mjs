import { getOperationAST, parse, visit } from "graphql";

const byName = (a, b) => (a[0] < b[0] ? -1 : 1);

function value(node) {
  if (node.kind === "ListValue") return node.values.map(value);
  if (node.kind === "ObjectValue") return { object: pairs(node.fields) };
  return node.kind === "Variable" ? `$${node.name.value}` : `${node.kind} ${node.value}`;
}

const pairs = (nodes = []) => nodes.map((node) => [node.name.value, value(node.value)]).sort(byName);
const directives = (node) =>
  node.directives.map((directive) => [directive.name.value, pairs(directive.arguments)]);
const type = (node) => (node.name ? node.name.value : [node.kind, type(node.type)]);

function selections(set) {
  return (set?.selections ?? []).map((node) => ({
    head: [
      node.kind,
      (node.alias ?? node.name)?.value,
      node.name?.value,
      node.typeCondition?.name.value,
      pairs(node.arguments),
      directives(node),
    ],
    inner: selections(node.selectionSet),
  }));
}

/** A fragment with no type and no directive changes nothing, and a root written twice is one root. */
function roots(nodes) {
  const isBare = ({ head }) => head[0] === "InlineFragment" && !head[3] && !head[5].length;
  const flatten = (list) => list.flatMap((node) => (isBare(node) ? flatten(node.inner) : [node]));
  const joined = new Map();
  for (const node of flatten(nodes)) {
    const key = node.head[0] === "Field" ? JSON.stringify(node.head) : node;
    joined.set(key, {
      head: node.head,
      inner: [...(joined.get(key)?.inner ?? []), ...node.inner].sort(byText),
    });
  }
  return [...joined.values()];
}

const byText = (a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1);

/**
 * What an operation means, as graphql-js reads it: without layout, descriptions, the order of
 * arguments and definitions, or the variables and fragments that nothing uses.
 */
export function meaningOf(text, operationName) {
  const document = parse(text);
  const operation = getOperationAST(document, operationName);
  const reached = new Set([operation]);
  const used = new Set();
  for (const definition of reached) {
    visit(definition, {
      VariableDefinition: () => false,
      Variable: ({ name }) => void used.add(name.value),
      FragmentSpread({ name }) {
        const fragment = document.definitions.find(
          (other) => other.typeCondition && other.name.value === name.value,
        );
        if (fragment) reached.add(fragment);
      },
    });
  }
  return {
    kind: operation.operation,
    name: operation.name?.value,
    directives: directives(operation),
    variables: operation.variableDefinitions
      .filter(({ variable }) => used.has(variable.name.value))
      .map((node) => [
        node.variable.name.value,
        type(node.type),
        node.defaultValue && value(node.defaultValue),
        directives(node),
      ])
      .sort(byName),
    selections: roots(selections(operation.selectionSet)),
    fragments: [...reached]
      .slice(1)
      .map((node) => [
        node.name.value,
        node.typeCondition.name.value,
        directives(node),
        selections(node.selectionSet),
      ])
      .sort(byName),
  };
}
