import { buildOperation } from "../builders/operation.js";
import { mapRoots } from "../builders/read/roots.js";
import type { Operation } from "../builders/render.js";
import { isKind, NAME } from "../language/names.js";
import {
  joinOperation,
  type Layout,
  printDeclarations,
  printDefinitions,
  printDirectives,
  printSelections,
} from "../language/printer.js";
import { tokensOf } from "../language/tokens.js";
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

/** What the three default adapters share: the one builder, and two hooks around it. */
export abstract class DefaultAdapter {
  protected readonly options: Roots;
  protected readonly config: Config;

  constructor(options: Roots, config?: Config | null) {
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
    // A subclass that uses our hooks was written for us, and may call its own methods what it likes.
    if (!isHooked && this.operationWrapperTemplate === DefaultAdapter.prototype.operationWrapperTemplate)
      checkOverrides(this);
    const input = isHooked ? mapRoots(options, (root) => this.rootOptions(root)) : options;
    const layout: Layout = { isPretty: config.pretty };
    const operation = this.adjustOperation(buildOperation(kind, input, config), layout);
    const text = this.operationWrapperTemplate(
      withoutText({
        kind,
        name: operation.name,
        declarations: printDeclarations(operation.variables).trimStart(),
        directives: printDirectives(operation.directives).trimStart(),
        selections: printSelections(operation.selections, layout).trimStart(),
      }),
    );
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
