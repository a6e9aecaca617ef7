import { read } from "../builders/read/read.js";
import { PLAIN } from "../builders/read/reader.js";
import { mapRoots } from "../builders/read/roots.js";
import type { Operation } from "../builders/render.js";
import { type Bound, bind } from "../builders/settle/bind.js";
import { settle } from "../builders/settle/settle.js";
import { isKind, NAME } from "../language/names.js";
import { NONE, standIn } from "../language/nodes.js";
import {
  joinOperation,
  type Layout,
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
import { checkOverrides, refuseText, withoutText } from "./peers.js";

/** The pieces of an operation, each already printed. One that is absent is `""`. */
export interface OperationParts {
  kind: OperationKind;
  name: string;
  /** With their parentheses: `($id: ID!)`. */
  declarations: string;
  /** `@cached(ttl: 5)`. */
  directives: string;
  /** Without the outer braces: `book (id: $id) { title }`. */
  selections: string;
}

/** The name of the first operation in what a wrapper returned. */
function nameIn(text: string): string | undefined {
  const tokens = tokensOf(text);
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    const startsDefinition = !depth && (!index || /^[}"]/.test(tokens[index - 1]));
    if (startsDefinition && isKind(token)) return NAME.exec(tokens[index + 1] ?? "")?.[0];
    if (token === "{") depth++;
    if (token === "}") depth--;
  }
  return undefined;
}

/** The variables that a text uses, as opposed to those that it only declares. */
function variablesIn(text: string): Set<string> {
  const tokens = tokensOf(text);
  return new Set(tokens.filter((_, index) => tokens[index - 1] === "$" && tokens[index + 1] !== ":"));
}

function partsOf(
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

/** What the three default adapters share: the one builder, and two hooks around it. */
export abstract class DefaultAdapter {
  protected readonly options: Roots;
  protected readonly config: Config & AdapterKeys;

  constructor(options: Roots, config?: (Config & AdapterKeys) | null) {
    this.options = options;
    this.config = config ?? {};
  }

  /**
   * Reshapes the options of each root before they are read. Return a copy; the input is the caller's.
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
    const selections = (isPretty ? "\n  " : " ") + parts.selections;
    return joinOperation(parts, spaced(parts.declarations), spaced(parts.directives), selections, {
      isPretty,
    });
  }

  /** @internal Adjusts what the hooks cannot see. */
  protected adjustOperation(operation: Operation, _layout: { hasCommas?: boolean }): Operation {
    return operation;
  }

  /** @internal */
  protected buildPayload(kind: OperationKind, options: Roots): Payload {
    const { config } = this;
    const isHooked = this.rootOptions !== DefaultAdapter.prototype.rootOptions;
    const isWrapped = this.operationWrapperTemplate !== DefaultAdapter.prototype.operationWrapperTemplate;
    // A subclass that uses our hooks was written for us, and may call its own methods what it likes.
    if (!isHooked && !isWrapped) checkOverrides(this);
    const input = isHooked ? mapRoots(options, (root) => this.rootOptions(root)) : options;
    const bound = bind(read(kind, input, config, PLAIN));
    const wrap = (each: Bound): { operation: Operation; layout: Layout; text: string } => {
      const settled = settle(each);
      const layout: Layout = { isPretty: config.pretty, standIns: settled.standIns };
      const operation = this.adjustOperation(settled, layout);
      return {
        operation,
        layout,
        text: this.operationWrapperTemplate(withoutText(partsOf(operation, layout))),
      };
    };
    // The wrapper may use a variable that nothing else does. If it does not, it is asked again without that.
    let { operation, layout, text } = wrap(isWrapped ? { ...bound, unused: NONE } : bound);
    if (isWrapped && bound.unused.length) {
      const used = variablesIn(text);
      const unused = bound.unused.filter((each) => !used.has(standIn(operation.standIns, each).name));
      if (unused.length) ({ operation, layout, text } = wrap({ ...bound, unused }));
    }
    const payload: Payload = { query: text + printDefinitions(layout), variables: operation.values };
    // The wrapper has the last word on the name.
    const name = config.includeOperationName && nameIn(text);
    if (name) payload.operationName = name;
    return payload;
  }
}

/** Builds what `gqlQuery` builds. Extend it to change the wrapper or each root. */
export class DefaultQueryAdapter extends DefaultAdapter {
  queryBuilder(): Payload {
    return this.buildPayload("query", this.options);
  }

  queriesBuilder(options: readonly Entry[]): Payload {
    return this.buildPayload("query", options);
  }
}

/** Builds what `gqlMutation` builds. Extend it to change the wrapper or each root. */
export class DefaultMutationAdapter extends DefaultAdapter {
  mutationBuilder(): Payload {
    return this.buildPayload("mutation", this.options);
  }

  mutationsBuilder(options: readonly Entry[]): Payload {
    return this.buildPayload("mutation", options);
  }
}

/** Builds what `gqlSubscription` builds. Extend it to change the wrapper or each root. */
export class DefaultSubscriptionAdapter extends DefaultAdapter {
  subscriptionBuilder(): Payload {
    return this.buildPayload("subscription", this.options);
  }

  subscriptionsBuilder(options: readonly Entry[]): Payload {
    return this.buildPayload("subscription", options);
  }
}
