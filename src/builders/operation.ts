import type { Config, OperationKind } from "../types/options.js";
import { read } from "./read/read.js";
import { type Dialect, PLAIN } from "./read/reader.js";
import type { Operation } from "./render.js";
import { bind } from "./settle/bind.js";
import { settle } from "./settle/settle.js";

/** Every stage but printing. */
export function buildOperation(
  kind: OperationKind,
  options: unknown,
  config: Config,
  dialect: Dialect = PLAIN,
): Operation {
  return settle(bind(read(kind, options, config, dialect)));
}
