// The adapters for AWS AppSync, which print what gql-payload's adapters of the same names print.
import { isBlank } from "../builders/read/root-options.js";
import type { Operation } from "../builders/render.js";
import type { Options } from "../types/options.js";
import { isArray } from "../values/objects.js";
import { DefaultMutationAdapter, DefaultQueryAdapter } from "./default.js";

/** Names an unnamed operation after its last root field: `{ shops listBooks }` is named `ListBooks`. */
function namedAfterRoot(operation: Operation): Operation {
  const name = operation.selections.filter((root) => root.kind === "field").pop()?.name ?? "";
  return { ...operation, name: operation.name || name.charAt(0).toUpperCase() + name.slice(1) };
}

/**
 * Builds a query for AWS AppSync: names the query after its last root field, and wraps the fields of each
 * root in `nodes`.
 */
export class DefaultAppSyncQueryAdapter extends DefaultQueryAdapter {
  /** The field that holds a list's entries. Amplify schemas call it `items`. */
  protected listField: string = "nodes";

  override rootOptions(options: Options): Options {
    const isFragment = options.inlineFragment || options.fragment || options.namedFragment;
    if (isFragment || !isArray(options.fields) || options.fields.every(isBlank)) return options;
    return { ...options, fields: [{ [this.listField]: options.fields }] };
  }

  /** @internal */
  protected override adjustOperation(operation: Operation): Operation {
    return namedAfterRoot(operation);
  }
}

/** Builds a mutation for AWS AppSync, named after its last root field. */
export class DefaultAppSyncMutationAdapter extends DefaultMutationAdapter {
  /** @internal */
  protected override adjustOperation(operation: Operation, layout: { hasCommas?: boolean }): Operation {
    // gql-payload puts commas between the fields here. Stored or allow-listed texts must still match.
    layout.hasCommas = true;
    return namedAfterRoot(operation);
  }
}
