import { buildOperation } from "../builders/operation.js";
import { type Operation, render } from "../builders/render.js";
import { isOptions } from "../builders/selections.js";
import { markerKind } from "../language/markers.js";
import { isObject, isSkipped } from "../language/objects.js";
import { printBlock } from "../language/printer.js";
import type { Config, Entry, OperationKind, Options, Roots } from "../types/options.js";
import type { Payload } from "../types/payload.js";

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

/** A root written in a short form, as the options it stands for. */
function asOptions(entry: unknown): Options[] | undefined {
  if (typeof entry === "string") return [{ operation: entry }];
  if (!isObject(entry) || markerKind(entry)) return undefined;
  if (isOptions(entry, true)) return [entry];
  return Object.entries(entry).flatMap(([operation, fields]) =>
    isSkipped(fields) ? [] : { operation, fields: fields as Entry[] },
  );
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
    const head = [parts.kind, parts.name, parts.declarations, parts.directives].filter(Boolean).join(" ");
    return head + printBlock((this.config.pretty ? "\n  " : " ") + parts.selections, { config: this.config });
  }

  /** @internal Adjusts what the hooks cannot see. */
  protected adjustOperation(_operation: Operation): void {}

  /** @internal */
  protected buildPayload(kind: OperationKind, options: Roots): Payload {
    const isHooked = this.rootOptions !== DefaultAdapter.prototype.rootOptions;
    const reshape = (entry: unknown): unknown[] =>
      asOptions(entry)?.map((root) => this.rootOptions(root)) ?? [entry];
    const roots = isHooked ? [options].flat().flatMap(reshape) : undefined;
    const input = roots?.length === 1 && !Array.isArray(options) ? roots[0] : (roots ?? options);
    const operation = buildOperation(kind, input, this.config);
    this.adjustOperation(operation);
    return render(operation, ({ name, declarations, directives }, selections) => {
      const text = this.operationWrapperTemplate({
        kind,
        name,
        declarations: declarations && `(${declarations})`,
        directives: directives.trimStart(),
        selections: selections.trimStart(),
      });
      // The wrapper has the last word on the name that `includeOperationName` sends.
      operation.name = /^\s*\w+\s+(\w+)/m.exec(text)?.[1] ?? "";
      return text;
    });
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
