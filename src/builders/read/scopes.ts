import type { Place } from "../../errors/place.js";
import { type Directive, NONE, type Reference, type Value, type VariableNode } from "../../language/nodes.js";
import { substituteInDirectives } from "../../language/substitute.js";
import { type Declare, readDirectives } from "../../values/literals.js";
import { isSkipped } from "../../values/objects.js";
import type { Declaration } from "../../variables/declaration.js";
import { mention, type Reader } from "./reader.js";
import type { Scope } from "./tree.js";

/** The nearest enclosing `variables` entry of that name, which is thereby used. */
export function useVariable(scope: Scope | undefined, name: string): Declaration | undefined {
  if (!scope) return undefined;
  scope.byName ??= new Map(scope.variables.map((variable) => [variable.name, variable]));
  const variable = scope.byName.get(name);
  if (!variable) return useVariable(scope.parent, name);
  scope.used ??= new Set();
  scope.used.add(variable);
  return variable;
}

/** Makes the variable for each `variable()` in the literals that `reader` is at. */
export function declareIn({ dialect, root }: Reader): Declare {
  return (place, name, input) => dialect.declare(place, name, input, root);
}

/** Notes a `variable()` or a `$name`. One that an enclosing `variables` has is at once a use of that. */
export function noteUse(reader: Reader, use: Reference | VariableNode): Value {
  const { scope, root } = reader;
  if (use.kind === "variable") {
    mention(reader, use as Declaration);
    return use;
  }
  const variable = useVariable(scope, use.name);
  if (!variable) mention(reader, { kind: "open", node: use, scope, root, definitions: undefined });
  return variable ?? use;
}

export function readDirectivesOf(reader: Reader, owner: Place, input: unknown): readonly Directive[] {
  if (isSkipped(input)) return NONE;
  return substituteInDirectives(readDirectives(owner, input, declareIn(reader)), (use) =>
    noteUse(reader, use),
  );
}
