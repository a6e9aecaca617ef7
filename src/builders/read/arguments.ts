// Reads the `variables` and `args` of options.
import { at, expected, type Place, spend } from "../../errors/place.js";
import { readName } from "../../language/names.js";
import { type Argument, concat, NONE, type Selection } from "../../language/nodes.js";
import { substituteInArguments } from "../../language/substitute.js";
import { readArguments } from "../../values/literals.js";
import { type Dictionary, isSkipped, keysOf } from "../../values/objects.js";
import type { Declaration } from "../../variables/declaration.js";
import { mention, type Reader } from "./reader.js";
import { declareIn, noteUse } from "./scopes.js";
import { noteForLater } from "./siblings.js";
import type { Scope } from "./tree.js";

/** An argument that an entry of `variables` gives. Its name is the entry's key, or the one in its descriptor. */
export interface PassedArgument extends Argument {
  readonly isPassed: true;
}

export function readVariables(reader: Reader, owner: Place, input: unknown): readonly Declaration[] {
  if (isSkipped(input)) return NONE;
  const place = at(owner, "variables");
  const keys = keysOf(place, input);
  // A declaration and its use are two nodes.
  spend(place, 2 * keys.length);
  return keys.map((key) => {
    const name = readName(place, key, key);
    const variable = reader.dialect.declareEntry(
      at(place, name),
      name,
      (input as Dictionary)[name],
      reader.root,
    );
    mention(reader, variable);
    return variable;
  });
}

function readArgs(reader: Reader, place: Place, input: unknown): readonly Argument[] {
  return substituteInArguments(readArguments(place, input, declareIn(reader)), (use) => noteUse(reader, use));
}

/** The arguments that follow those in the head: `args`, then each of `variables` that those two have not used. */
export function readArgumentsOf(
  reader: Reader,
  place: Place,
  head: Selection,
  input: unknown,
  variables: readonly Declaration[],
): readonly Argument[] {
  const inline = isSkipped(input) ? NONE : readArgs(reader, at(place, "args"), input);
  if (head.kind !== "field") {
    if (inline.length) expected(place, "no args on a fragment");
    reader.tree.fragmentScopes ??= [];
    if (variables.length) reader.tree.fragmentScopes.push(reader.scope as Scope);
    return NONE;
  }
  const passed = pass(reader, place, variables);
  const args = concat<Argument>(inline, passed);
  const hasSeveralSources = head.args.length ? args.length > 0 : inline.length > 0 && passed.length > 0;
  if (hasSeveralSources) noteForLater(reader, { place, args: concat(head.args, args) });
  return args;
}

function pass(reader: Reader, place: Place, variables: readonly Declaration[]): readonly PassedArgument[] {
  if (!variables.length) return NONE;
  const { used } = reader.scope as Scope;
  const unused = used ? variables.filter((variable) => !used.has(variable)) : variables;
  const args = unused.map(
    (value): PassedArgument => ({ name: value.argument, value, place, isPassed: true }),
  );
  // One with no type may be waiting for a schema, which may find a descriptor that renames it.
  if (args.length > 1 && unused.some(({ argument, name, type }) => argument !== name || !type))
    noteForLater(reader, { place: at(place, "variables"), args });
  return args;
}
