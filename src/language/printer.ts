import {
  type Argument,
  type Directive,
  definitionOf,
  type FragmentNode,
  type OperationNode,
  type Selection,
  type Value,
  type VariableNode,
} from "./nodes.js";

export interface Layout {
  /** One selection a line. */
  readonly isPretty?: boolean | undefined;
  /** Commas between the selections below the roots. */
  readonly hasCommas?: boolean | undefined;
  /** Gathers the fragments that are spread. */
  spreads?: Set<FragmentNode> | undefined;
}

/**
 * Given to print values for comparison rather than for a server: it names each variable, and has
 * arguments and object fields sorted, so that those which GraphQL holds equal are spelt alike.
 */
export type Comparing = (variable: VariableNode) => string;

export function printValue(value: Value, comparing?: Comparing): string {
  switch (value.kind) {
    case "variable":
      if (value.literal) return printValue(value.literal);
      return `$${comparing ? comparing(value) : value.name}`;
    case "reference":
      return `$${value.name}`;
    case "list":
      return `[${value.items.map((item) => printValue(item, comparing)).join(", ")}]`;
    case "object":
      return `{${printArguments(value.fields, comparing)}}`;
    default:
      return value.text;
  }
}

/** Appends to `text`, which costs less than joining the short strings first. */
export function printArguments(args: readonly Argument[], comparing?: Comparing, text = ""): string {
  let separator = "";
  for (const { name, value } of comparing && args.length > 1 ? [...args].sort(byName) : args) {
    text = `${text + separator + name}: ${printValue(value, comparing)}`;
    separator = ", ";
  }
  return text;
}

function byName(a: Argument, b: Argument): number {
  return a.name < b.name ? -1 : 1;
}

/** Each has a space before it. */
export function printDirectives(directives: readonly Directive[], comparing?: Comparing): string {
  let text = "";
  for (const { name, args } of directives)
    text += args.length ? ` @${name}(${printArguments(args, comparing)})` : ` @${name}`;
  return text;
}

/** What follows `$name: ` in a declaration. */
export function printType({ type, defaultValue, directives }: VariableNode): string {
  return (defaultValue ? `${type} = ${printValue(defaultValue)}` : type) + printDirectives(directives);
}

/** With a space and their parentheses, or `""`. */
export function printDeclarations(variables: readonly VariableNode[]): string {
  let text = "";
  for (const variable of variables)
    text = `${text + (text ? ", $" : " ($") + variable.name}: ${printType(variable)}`;
  return text && `${text})`;
}

/** Appends a space, and what comes before a selection's directives. */
function printHead(text: string, node: Selection, layout: Layout): string {
  if (node.kind === "field") {
    const named = (node.key === node.name ? text : `${text} ${node.key}:`) + node.label;
    return node.args.length ? `${printArguments(node.args, undefined, `${named} (`)})` : named;
  }
  if (node.kind === "inline") return node.on ? `${text} ... on ${node.on}` : `${text} ...`;
  const fragment = definitionOf(node);
  if (fragment) {
    layout.spreads ??= new Set();
    layout.spreads.add(fragment);
  }
  return `${text} ...${(fragment ?? node).name}`;
}

/** Appends selections to `text`. Each brings one space of its own, and `indent` is the rest of what precedes it. */
function printList(
  text: string,
  selections: readonly Selection[],
  layout: Layout,
  indent: string,
  hasCommas?: boolean,
): string {
  for (let index = 0; index < selections.length; index++) {
    const node = selections[index];
    if (indent) text += indent;
    else if (hasCommas && index) text += ",";
    text = printHead(text, node, layout);
    if (node.directives.length) text += printDirectives(node.directives);
    if (node.selections.length)
      text = `${printList(`${text} {`, node.selections, layout, indent && `${indent}  `, layout.hasCommas) + indent} }`;
  }
  return text;
}

/** The selections of an operation or a fragment, without their braces, and with the space before the first. */
export function printSelections(selections: readonly Selection[], layout: Layout): string {
  return printList("", selections, layout, layout.isPretty ? "\n " : "");
}

function printBlock(text: string, selections: string, layout: Layout): string {
  return `${text} {${selections}${layout.isPretty ? "\n}" : " }"}`;
}

/** Joins parts that are already printed, as `printDeclarations`, `printDirectives` and `printSelections` give them. */
export function joinOperation(
  { kind, name }: Pick<OperationNode, "kind" | "name">,
  declarations: string,
  directives: string,
  selections: string,
  layout: Layout,
): string {
  const head = name ? `${kind} ${name}` : kind;
  return printBlock(head + declarations + directives, selections, layout);
}

export function printOperation(operation: OperationNode, layout: Layout): string {
  const { variables, directives, selections } = operation;
  return joinOperation(
    operation,
    printDeclarations(variables),
    printDirectives(directives),
    printSelections(selections, layout),
    layout,
  );
}

export function printFragment(
  { name, on, directives, selections }: FragmentNode,
  layout: Layout = {},
): string {
  return printBlock(
    `fragment ${name} on ${on}${printDirectives(directives)}`,
    printSelections(selections, layout),
    layout,
  );
}

/** The definitions of the fragments that were spread while printing with `layout`, and of those that they spread. */
export function printDefinitions({ isPretty, spreads }: Layout): string {
  if (!spreads) return "";
  const byRank: string[] = [];
  // Printing one adds those that it spreads to the set.
  for (const fragment of spreads) {
    const text = (isPretty ? "\n\n" : " ") + printFragment(fragment, { isPretty, spreads });
    byRank[fragment.rank] = (byRank[fragment.rank] ?? "") + text;
  }
  return byRank.join("");
}
