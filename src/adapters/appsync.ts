import type { BuiltOperation } from "../builders/render.js";
import type { Options } from "../types/options.js";
import type { Payload } from "../types/payload.js";
import { DefaultMutationAdapter, DefaultQueryAdapter } from "./default.js";

/** Unless the config names it, the operation is named after its last root field. */
function named(operation: BuiltOperation): BuiltOperation {
  const field = operation.selections.filter((root) => root.key).pop();
  return {
    ...operation,
    name: operation.name || (field?.name ?? "").replace(/./, (first) => first.toUpperCase()),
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
  protected override printPayload(operation: BuiltOperation): Payload {
    return super.printPayload(named(operation));
  }
}

/** For AWS AppSync: names the mutation. */
export class DefaultAppSyncMutationAdapter extends DefaultMutationAdapter {
  /** @internal The commas are gql-payload's, kept so that stored or allow-listed texts still match. */
  protected override printPayload(operation: BuiltOperation): Payload {
    return super.printPayload(named(operation), ",");
  }
}
