import {
  type Argument,
  type Directive,
  type FragmentNode,
  type OperationNode,
  type Selection,
  type StandIns,
  standIn,
  type Value,
  type VariableNode,
} from "./nodes.js";

export interface Spelling {
  readonly standIns?: StandIns | undefined;
  /** For comparison: sorts arguments and object fields, whose order means nothing to GraphQL. */
  readonly isSorted?: boolean;
}

export interface Layout extends Spelling {
  /** One selection a line. */
  readonly isPretty?: boolean | undefined;
  /** Commas between the selections below the roots. */
  readonly hasCommas?: boolean | undefined;
  /** Gathers the fragments that are spread. */
  spreads?: Set<FragmentNode> | undefined;
}

export function printValue(value: Value, spelling?: Spelling): string {
  switch (value.kind) {
    case "variable": {
      const { name, literal } = standIn(spelling?.standIns, value);
      return literal ? printValue(literal) : `$${name}`;
    }
    case "reference":
      return `$${value.name}`;
    case "list":
      return `[${value.items.map((item) => printValue(item, spelling)).join(", ")}]`;
    case "object":
      return `{${printArguments(value.fields, spelling)}}`;
    default:
      return value.text;
  }
}

export function printArguments(args: readonly Argument[], spelling?: Spelling): string {
  let text = "";
  for (const { name, value } of spelling?.isSorted ? [...args].sort(byName) : args)
    text += `${text && ", "}${name}: ${printValue(value, spelling)}`;
  return text;
}

function byName(a: Argument, b: Argument): number {
  return a.name < b.name ? -1 : 1;
}

/** Each has a space before it. */
export function printDirectives(directives: readonly Directive[], spelling?: Spelling): string {
  let text = "";
  for (const { name, args } of directives)
    text += args.length ? ` @${name}(${printArguments(args, spelling)})` : ` @${name}`;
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
    return node.args.length ? `${named} (${printArguments(node.args, layout)})` : named;
  }
  if (node.kind === "inline") return node.on ? `${text} ... on ${node.on}` : `${text} ...`;
  if (!node.fragment) return `${text} ...${node.name}`;
  const fragment = standIn(layout.standIns, node.fragment);
  layout.spreads ??= new Set();
  layout.spreads.add(fragment);
  return `${text} ...${fragment.name}`;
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
    if (node.directives.length) text += printDirectives(node.directives, layout);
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
    printDirectives(directives, layout),
    printSelections(selections, layout),
    layout,
  );
}

export function printFragment(
  { name, on, directives, selections }: FragmentNode,
  layout: Layout = {},
): string {
  return printBlock(
    `fragment ${name} on ${on}${printDirectives(directives, layout)}`,
    printSelections(selections, layout),
    layout,
  );
}

/** The definitions of the fragments that were spread while printing with `layout`, and of those that they spread. */
export function printDefinitions({ isPretty, spreads, standIns }: Layout): string {
  if (!spreads) return "";
  const byRank: string[] = [];
  // Printing one adds those that it spreads to the set.
  for (const fragment of spreads) {
    const text = (isPretty ? "\n\n" : " ") + printFragment(fragment, { isPretty, spreads, standIns });
    byRank[fragment.rank] = (byRank[fragment.rank] ?? "") + text;
  }
  return byRank.join("");
}
