// Prints nodes as GraphQL text: for a payload, and also to compare nodes by their text.
import {
  type Argument,
  type Directive,
  type FragmentNode,
  finalNode,
  type OperationNode,
  type Replacements,
  type Selection,
  type Value,
  type VariableNode,
} from "./nodes.js";

/** How to print values and arguments. */
export interface PrintOptions {
  readonly replacements?: Replacements | undefined;
  /** For comparison: sorts arguments and object fields, whose order means nothing to GraphQL. */
  readonly isSorted?: boolean;
}

/** How to print selections. */
export interface Layout extends PrintOptions {
  /** One selection a line. */
  readonly isPretty?: boolean | undefined;
  /** Commas between the selections below the roots. */
  readonly hasCommas?: boolean | undefined;
  /** An output: printing adds each fragment that is spread, for `printDefinitions` to print afterwards. */
  spreads?: Set<FragmentNode> | undefined;
}

export function printValue(value: Value, options?: PrintOptions): string {
  switch (value.kind) {
    case "variable": {
      const { name, literal } = finalNode(options?.replacements, value);
      return literal ? printValue(literal) : `$${name}`;
    }
    case "reference":
      return `$${value.name}`;
    case "list":
      return `[${value.items.map((item) => printValue(item, options)).join(", ")}]`;
    case "object":
      return `{${printArguments(value.fields, options)}}`;
    default:
      return value.text;
  }
}

export function printArguments(args: readonly Argument[], options?: PrintOptions): string {
  let text = "";
  for (const { name, value } of options?.isSorted ? [...args].sort(byName) : args)
    text += `${text && ", "}${name}: ${printValue(value, options)}`;
  return text;
}

function byName(a: Argument, b: Argument): number {
  return a.name < b.name ? -1 : 1;
}

/** Directives with a space before each, such as ` @skip(if: $a) @live`. */
export function printDirectives(directives: readonly Directive[], options?: PrintOptions): string {
  let text = "";
  for (const { name, args } of directives)
    text += args.length ? ` @${name}(${printArguments(args, options)})` : ` @${name}`;
  return text;
}

/** What follows `$name: ` in a declaration. */
export function printTypeAndDefault({ type, defaultValue, directives }: VariableNode): string {
  return (defaultValue ? `${type} = ${printValue(defaultValue)}` : type) + printDirectives(directives);
}

/** Such as ` ($id: Int, $lang: String)`, with the leading space. `""` for no variables. */
export function printDeclarations(variables: readonly VariableNode[]): string {
  let text = "";
  for (const variable of variables)
    text = `${text + (text ? ", $" : " ($") + variable.name}: ${printTypeAndDefault(variable)}`;
  return text && `${text})`;
}

/**
 * Appends a space and the part of a selection before its directives, such as `b: book (id: $id)` or `... on Book`.
 */
function printHead(text: string, node: Selection, layout: Layout): string {
  if (node.kind === "field") {
    const named = (node.key === node.name ? text : `${text} ${node.key}:`) + node.spacedName;
    return node.args.length ? `${named} (${printArguments(node.args, layout)})` : named;
  }
  if (node.kind === "inline") return node.on ? `${text} ... on ${node.on}` : `${text} ...`;
  if (!node.fragment) return `${text} ...${node.name}`;
  const fragment = finalNode(layout.replacements, node.fragment);
  layout.spreads ??= new Set();
  layout.spreads.add(fragment);
  return `${text} ...${fragment.name}`;
}

/**
 * Appends selections to `text`. `indent` is `""` for one line, and else a line break and the indentation less one
 * space, since `printHead` adds a space.
 */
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

/** Puts selections that are already printed in braces, after `head`. */
export function printBlock(head: string, selections: string, layout: Layout): string {
  return `${head} {${selections}${layout.isPretty ? "\n}" : " }"}`;
}

export function printOperation(
  { kind, name, variables, directives, selections }: OperationNode,
  layout: Layout,
): string {
  const head =
    (name ? `${kind} ${name}` : kind) + printDeclarations(variables) + printDirectives(directives, layout);
  return printBlock(head, printSelections(selections, layout), layout);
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

/**
 * The definitions of the fragments that were spread while printing with this layout, and of the fragments that they
 * spread.
 */
export function printDefinitions({ isPretty, spreads, replacements }: Layout): string {
  if (!spreads) return "";
  const byRank: string[] = [];
  // Printing a fragment adds the fragments that it spreads to `spreads`, so this loop reaches them too.
  for (const fragment of spreads) {
    const text = (isPretty ? "\n\n" : " ") + printFragment(fragment, { isPretty, spreads, replacements });
    byRank[fragment.rank] = (byRank[fragment.rank] ?? "") + text;
  }
  return byRank.join("");
}
