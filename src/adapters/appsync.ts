import { isBlank } from "../builders/read/roots.js";
import type { Operation } from "../builders/render.js";
import type { Options } from "../types/options.js";
import { isArray } from "../values/objects.js";
import { DefaultMutationAdapter, DefaultQueryAdapter } from "./default.js";

/** Unless the config names it, the operation is named after its last root field. */
function namedAfterRoot(operation: Operation): Operation {
  const name = operation.selections.filter((root) => root.kind === "field").pop()?.name ?? "";
  return { ...operation, name: operation.name || name.charAt(0).toUpperCase() + name.slice(1) };
}

/** For AWS AppSync: names the query, and wraps each root's fields in `nodes`. */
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

/** For AWS AppSync: names the mutation. */
export class DefaultAppSyncMutationAdapter extends DefaultMutationAdapter {
  /** @internal */
  protected override adjustOperation(operation: Operation, layout: { hasCommas?: boolean }): Operation {
    // As gql-payload prints it, so that stored or allow-listed texts still match.
    layout.hasCommas = true;
    return namedAfterRoot(operation);
  }
}
