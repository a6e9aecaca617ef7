// Parses the query to paginate, and builds the payloads that ask for parts of it, such as the next page of a list.
import { bindPart } from "../../batch/bind.js";
import { readPart } from "../../batch/part.js";
import { render } from "../../builders/render.js";
import { expected, type Place } from "../../errors/place.js";
import { readBody } from "../../http/body.js";
import type { Settings } from "../../http/settings.js";
import { type Directive, NONE, type Selection } from "../../language/nodes.js";
import {
  type Substitution,
  substituteInDirectives,
  substituteInSelections,
} from "../../language/substitute.js";
import type { DocumentBody } from "../../types/document.js";
import type { OutputConfig } from "../../types/options.js";
import type { Dictionary } from "../../values/objects.js";
import type { Declaration } from "../../variables/declaration.js";
import { assignNames, declarationsOf, valuesOf } from "../../variables/registry.js";
import { Helpers } from "./helpers.js";

export class PagedQuery {
  readonly selections: readonly Selection[];
  readonly helpers: Helpers;
  /** Gives every request of the crawl the operation's name, for the server's log. */
  readonly naming: OutputConfig;
  private readonly directives: readonly Directive[];
  private readonly extensions: Dictionary;

  constructor(place: Place, payload: DocumentBody, settings: Settings) {
    const body = readBody(payload, settings);
    const part = readPart(place, body.payload);
    const { kind, name } = part.operation;
    if (kind !== "query" || body.files.size) expected(place, "a query with no uploads");
    ({ selections: this.selections, directives: this.directives } = bindPart(place, part, 0));
    this.helpers = new Helpers(place, `${body.payload.query}`);
    this.naming = { operationName: name || undefined, includeOperationName: !!body.payload.operationName };
    // The hash of a persisted query would not fit the texts that are sent.
    const { persistedQuery: _, ...extensions } = part.extensions ?? {};
    this.extensions = extensions;
  }

  /**
   * A payload that asks for `selections` in place of the query's own roots. It has only the variables and fragments
   * that `selections` and the operation's directives use.
   */
  payloadFor(selections: readonly Selection[]): DocumentBody {
    const { directives, naming, extensions } = this;
    const [kind, name] = ["query", naming.operationName ?? ""] as const;
    const used = new Set<Declaration>();
    const bodies = new Set([{ selections, directives }]);
    const recordUses: Substitution = {
      variable(use) {
        used.add(use as Declaration);
        return use;
      },
      spread(node) {
        if (node.fragment) bodies.add(node.fragment);
        return node;
      },
    };
    // Substituting changes nothing here, and serves as a walk. `bodies` gains fragments while it is being read.
    for (const each of bodies) {
      substituteInSelections(each.selections, recordUses);
      substituteInDirectives(each.directives, recordUses.variable);
    }
    const usedVariables = [...used].filter(({ literal }) => !literal);
    const names = assignNames({ variables: usedVariables, fragments: NONE }, kind);
    const [variables, { replacements }] = [declarationsOf(usedVariables, names), names];
    const values = valuesOf(variables);
    const rendered = render({ kind, name, variables, values, directives, selections, replacements }, naming);
    return Object.keys(extensions).length ? { ...rendered, extensions } : rendered;
  }
}
