import type { Operation } from "../builders/render.js";
import type { Selection } from "../language/nodes.js";
import type { Options } from "../types/options.js";
import { DefaultMutationAdapter, DefaultQueryAdapter } from "./default.js";

/** Unless the config names it, the operation is named after its last root field. */
function nameAfterRoot(operation: Operation): void {
  const name = operation.selections.filter((root) => root.key).pop()?.name ?? "";
  operation.name ||= name.charAt(0).toUpperCase() + name.slice(1);
}

function withCommas(node: Selection): Selection {
  const selections = node.selections.map(withCommas);
  return {
    ...node,
    selections: selections.map((inner, index) => (index ? { ...inner, label: `,${inner.label}` } : inner)),
  };
}

/** For AWS AppSync: names the query, and wraps each root's fields in `nodes`. */
export class DefaultAppSyncQueryAdapter extends DefaultQueryAdapter {
  /** The field that holds a list's entries. Amplify schemas call it `items`. */
  protected listField: string = "nodes";

  override rootOptions(options: Options): Options {
    const isFragment = options.inlineFragment || options.fragment || options.namedFragment;
    if (isFragment || !options.fields?.length) return options;
    return { ...options, fields: [{ [this.listField]: options.fields }] };
  }

  /** @internal */
  protected override adjustOperation(operation: Operation): void {
    nameAfterRoot(operation);
  }
}

/** For AWS AppSync: names the mutation. */
export class DefaultAppSyncMutationAdapter extends DefaultMutationAdapter {
  /** @internal */
  protected override adjustOperation(operation: Operation): void {
    nameAfterRoot(operation);
    // As gql-payload prints it, so that stored or allow-listed texts still match.
    if (!this.config.pretty) operation.selections = operation.selections.map(withCommas);
  }
}
