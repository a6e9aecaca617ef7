// The two ways from options to a payload: the direct path for plain calls, and the pipeline of read, bind, settle
// and print.
import type { Config, OperationKind } from "../types/options.js";
import type { Payload } from "../types/payload.js";
import { bind } from "./bind/bind.js";
import { buildDirectly } from "./direct.js";
import { DEFAULT_DIALECT, read } from "./read/read.js";
import type { Dialect } from "./read/reader.js";
import { type Operation, render } from "./render.js";
import { settle } from "./settle/settle.js";

/** Runs every stage of the pipeline except printing. */
export function buildOperation(
  kind: OperationKind,
  options: unknown,
  config: Config,
  dialect: Dialect = DEFAULT_DIALECT,
): Operation {
  return settle(bind(read(kind, options, config, dialect)));
}

/**
 * Takes the direct path if the call is plain, and else goes through every stage. The direct path knows no `dialect`, so
 * a dialect may differ from `DEFAULT_DIALECT` only on input that is not plain.
 */
export function buildPayload(
  kind: OperationKind,
  options: unknown,
  config: Config,
  dialect: Dialect = DEFAULT_DIALECT,
): Payload {
  return (
    buildDirectly(kind, options, config) ?? render(buildOperation(kind, options, config, dialect), config)
  );
}
