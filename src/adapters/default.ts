// The default adapters: classes that build what `gqlQuery`, `gqlMutation` and `gqlSubscription` build, with
// two hooks for a subclass to override. `rootOptions` changes the input, and `operationWrapperTemplate` the
// text.

import { type Bound, bind } from "../builders/bind/bind.js";
import { DEFAULT_DIALECT, read } from "../builders/read/read.js";
import { mapRoots } from "../builders/read/root-options.js";
import type { Operation } from "../builders/render.js";
import { checkKeptVariables } from "../builders/settle/checks.js";
import { settle } from "../builders/settle/settle.js";
import { isKind, NAME } from "../language/names.js";
import { finalNode, NONE } from "../language/nodes.js";
import {
  type Layout,
  printBlock,
  printDeclarations,
  printDefinitions,
  printDirectives,
  printSelections,
} from "../language/printer.js";
import { tokensOf } from "../language/tokens.js";
import type { AdapterKeys } from "../types/compat.js";
import type { Config, Entry, OperationKind, Options, Roots } from "../types/options.js";
import type { Payload } from "../types/payload.js";
import { isObject } from "../values/objects.js";
import { checkOverrides, refuseText, withStringGuard } from "./other-libraries.js";

/** The printed pieces of an operation, as `operationWrapperTemplate` gets them. A missing piece is `""`. */
export interface OperationParts {
  kind: OperationKind;
  name: string;
  /** The variable definitions, with their parentheses: `($id: ID!)`. */
  declarations: string;
  /** The directives on the operation: `@cached(ttl: 5)`. */
  directives: string;
  /** The root selections, without the outer braces: `book (id: $id) { title }`. */
  selections: string;
}

/**
 * The name of the first operation in `text`: `"A"` for `query A { b }`, and `undefined` for `query { b }`.
 */
function firstOperationName(text: string): string | undefined {
  const tokens = tokensOf(text);
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    // A definition comes first in the text, or follows a closing brace or a description.
    const startsDefinition = !depth && (!index || /^[}"]/.test(tokens[index - 1]));
    if (startsDefinition && isKind(token)) return NAME.exec(tokens[index + 1] ?? "")?.[0];
    if (token === "{") depth++;
    if (token === "}") depth--;
  }
  return undefined;
}

/** The variables that `text` uses, not just declares: only `b` in `query ($a: ID, $b: ID) { f(x: $b) }`. */
function variablesUsedIn(text: string): Set<string> {
  const tokens = tokensOf(text);
  return new Set(tokens.filter((_, index) => tokens[index - 1] === "$" && tokens[index + 1] !== ":"));
}

function printParts(
  { kind, name, variables, directives, selections }: Operation,
  layout: Layout,
): OperationParts {
  return {
    kind,
    name,
    declarations: printDeclarations(variables).trimStart(),
    directives: printDirectives(directives, layout).trimStart(),
    selections: printSelections(selections, layout).trimStart(),
  };
}

/** The base of the three default adapters, which holds the build and the two hooks. */
export abstract class DefaultAdapter {
  protected readonly options: Roots;
  protected readonly config: Config & AdapterKeys;

  constructor(options: Roots, config?: (Config & AdapterKeys) | null) {
    this.options = options;
    this.config = config ?? {};
  }

  /**
   * Changes the options of each root before they are read. Return a copy, since `options` belongs to the
   * caller.
   *
   * @example
   * override rootOptions(options: Options): Options {
   *   return { ...options, variables: { ...options.variables, tenant: "north" } };
   * }
   */
  rootOptions(options: Options): Options {
    return options;
  }

  /**
   * Joins the printed parts into an operation. Fragment definitions are appended to the result.
   *
   * @example
   * override operationWrapperTemplate(parts: OperationParts): string {
   *   return super.operationWrapperTemplate({ ...parts, name: "Mine" });
   * }
   */
  operationWrapperTemplate(parts: OperationParts): string {
    if (!isObject(parts)) refuseText();
    const { pretty: isPretty } = this.config;
    const spaced = (text: string): string => (text ? ` ${text}` : "");
    const head = parts.kind + spaced(parts.name) + spaced(parts.declarations) + spaced(parts.directives);
    return printBlock(head, (isPretty ? "\n  " : " ") + parts.selections, { isPretty });
  }

  /** @internal Lets the AppSync adapters change the operation and its layout just before printing. */
  protected adjustOperation(operation: Operation, _layout: { hasCommas?: boolean }): Operation {
    return operation;
  }

  /** @internal Runs the stages of builders/operation.ts, with the hooks between them. */
  protected buildPayload(kind: OperationKind, options: Roots): Payload {
    const { config } = this;
    const overridesRootOptions = this.rootOptions !== DefaultAdapter.prototype.rootOptions;
    const overridesWrapper =
      this.operationWrapperTemplate !== DefaultAdapter.prototype.operationWrapperTemplate;
    // A subclass that overrides a hook was written for this library, so it is not checked for overrides of other
    // libraries' private methods.
    if (!overridesRootOptions && !overridesWrapper) checkOverrides(this);
    const input = overridesRootOptions ? mapRoots(options, (root) => this.rootOptions(root)) : options;
    const bound = bind(read(kind, input, config, DEFAULT_DIALECT));
    const printOperation = (toPrint: Bound): { operation: Operation; layout: Layout; text: string } => {
      const settled = settle(toPrint);
      const layout: Layout = { isPretty: config.pretty, replacements: settled.replacements };
      const operation = this.adjustOperation(settled, layout);
      return {
        operation,
        layout,
        text: this.operationWrapperTemplate(withStringGuard(printParts(operation, layout))),
      };
    };
    // An overridden wrapper may add the only use of a variable, as in `@cached(ttl: $ttl)`. So the first print
    // declares every variable. If the text leaves some unused, the operation is printed again without them.
    let { operation, layout, text } = printOperation(overridesWrapper ? { ...bound, unused: NONE } : bound);
    if (overridesWrapper && (bound.unused.length || bound.tree.kept.length)) {
      const used = variablesUsedIn(text);
      checkKeptVariables(
        bound,
        bound.tree.kept.filter((name) => used.has(name)),
      );
      const unused = bound.unused.filter((each) => !used.has(finalNode(operation.replacements, each).name));
      if (unused.length) ({ operation, layout, text } = printOperation({ ...bound, unused }));
    }
    const payload: Payload = { query: text + printDefinitions(layout), variables: operation.values };
    // The name is read from the text, since an overridden wrapper may have renamed the operation.
    const name = config.includeOperationName && firstOperationName(text);
    if (name) payload.operationName = name;
    return payload;
  }
}

/** Builds what `gqlQuery` builds. Extend it to change each root or the operation's text. */
export class DefaultQueryAdapter extends DefaultAdapter {
  /** Builds a query from the options that the constructor was given. */
  queryBuilder(): Payload {
    return this.buildPayload("query", this.options);
  }

  /** Builds one query from a list of roots. */
  queriesBuilder(options: readonly Entry[]): Payload {
    return this.buildPayload("query", options);
  }
}

/** Builds what `gqlMutation` builds. Extend it to change each root or the operation's text. */
export class DefaultMutationAdapter extends DefaultAdapter {
  /** Builds a mutation from the options that the constructor was given. */
  mutationBuilder(): Payload {
    return this.buildPayload("mutation", this.options);
  }

  /** Builds one mutation from a list of roots. */
  mutationsBuilder(options: readonly Entry[]): Payload {
    return this.buildPayload("mutation", options);
  }
}

/** Builds what `gqlSubscription` builds. Extend it to change each root or the operation's text. */
export class DefaultSubscriptionAdapter extends DefaultAdapter {
  /** Builds a subscription from the options that the constructor was given. */
  subscriptionBuilder(): Payload {
    return this.buildPayload("subscription", this.options);
  }

  /** Builds one subscription from a list of roots. */
  subscriptionsBuilder(options: readonly Entry[]): Payload {
    return this.buildPayload("subscription", options);
  }
}
