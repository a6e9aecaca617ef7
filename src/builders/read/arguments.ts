// Reads a field's `variables` and `args`, and makes the field's arguments from them.
import { at, expected, type Place, spend } from "../../errors/place.js";
import { readName } from "../../language/names.js";
import { type Argument, concat, NONE, type Selection } from "../../language/nodes.js";
import { substituteInArguments } from "../../language/substitute.js";
import { readArguments } from "../../values/literals.js";
import { isSkipped, keysOf } from "../../values/objects.js";
import type { Declaration } from "../../variables/declaration.js";
import { inputOfVariable, noteMention, type Reader } from "./reader.js";
import { declareIn, noteUse } from "./scopes.js";
import { noteForCheck } from "./siblings.js";

/** An argument made from an entry of `variables`: `variables: { id: 1 }` gives the argument `id: $id`. */
export interface PassedArgument extends Argument {
  readonly isPassed: true;
}

export function readVariables(reader: Reader, owner: Place, input: unknown): readonly Declaration[] {
  if (isSkipped(input)) return NONE;
  const place = at(owner, "variables");
  const keys = keysOf(place, input);
  // Each variable counts twice towards the size limit: once as a declaration, and once as an argument.
  spend(place, 2 * keys.length);
  return keys.map((key) => {
    const name = readName(place, key, key);
    const variable = reader.dialect.declareEntry(
      at(place, name),
      name,
      inputOfVariable(reader.config, input, name),
      reader.root,
    );
    noteMention(reader, variable);
    return variable;
  });
}

function readArgs(reader: Reader, place: Place, input: unknown): readonly Argument[] {
  return substituteInArguments(readArguments(place, input, declareIn(reader)), (use) => noteUse(reader, use));
}

/**
 * The arguments to add to any that `head` has in its text: first `args`, then each of `variables` that neither the
 * head nor `args` has used. So `operation: "book(isbn: $code)"` with `variables: { code, lang }` adds only
 * `lang: $lang`.
 */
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
    for (const variable of variables) reader.tree.fragmentVariables.push(variable);
    return NONE;
  }
  const passed = passAsArguments(reader, place, variables);
  const args = concat<Argument>(inline, passed);
  const hasSeveralSources = head.args.length ? args.length > 0 : inline.length > 0 && passed.length > 0;
  if (hasSeveralSources) noteForCheck(reader, { place, args: concat(head.args, args) });
  return args;
}

/** Makes an argument of each variable that no `$name` has used so far. */
function passAsArguments(
  reader: Reader,
  place: Place,
  variables: readonly Declaration[],
): readonly PassedArgument[] {
  if (!variables.length) return NONE;
  const { used } = reader.tree;
  const unused = used.size ? variables.filter((variable) => !used.has(variable)) : variables;
  const args = unused.map(
    (value): PassedArgument => ({ name: value.argument, value, place, isPassed: true }),
  );
  // Two entries can give the same argument if a descriptor has a `name`. With a schema, variables have no type yet
  // and their descriptors are still unread, so any of them may turn out to have a `name`.
  if (args.length > 1 && unused.some(({ argument, name, type }) => argument !== name || !type))
    noteForCheck(reader, { place: at(place, "variables"), args });
  return args;
}
