import type { Place } from "../../errors/place.js";
import { type Directive, NONE, type Reference, type Value, type VariableNode } from "../../language/nodes.js";
import { substituteInDirectives } from "../../language/substitute.js";
import { readDirectives } from "../../values/literals.js";
import { isSkipped } from "../../values/objects.js";
import type { Declaration } from "../../variables/declaration.js";
import { mention, type Reader } from "./reader.js";
import type { Scope } from "./tree.js";

/** The nearest enclosing `variables` entry of that name, which is thereby used. */
export function useVariable(scope: Scope | undefined, name: string): Declaration | undefined {
  if (!scope) return undefined;
  scope.byName ??= new Map(scope.variables.map((variable) => [variable.written, variable]));
  const variable = scope.byName.get(name);
  if (!variable) return useVariable(scope.parent, name);
  variable.isUsed = true;
  return variable;
}

export function noteVariable(reader: Reader, variable: Declaration): void {
  variable.root = reader.root;
  mention(reader, variable);
}

/** Notes a `variable()` or a `$name`. One that an enclosing `variables` has is at once a use of that. */
export function noteUse(reader: Reader, use: Reference | VariableNode): Value {
  const { scope, root } = reader;
  if (use.kind === "variable") {
    (use as Declaration).isUsed = true;
    noteVariable(reader, use as Declaration);
    return use;
  }
  const variable = useVariable(scope, use.name);
  if (variable) return variable;
  reader.definition?.free.add(use.name);
  mention(reader, { kind: "open", node: use, scope, root, definitions: undefined });
  return use;
}

export function readDirectivesOf(reader: Reader, owner: Place, input: unknown): readonly Directive[] {
  if (isSkipped(input)) return NONE;
  return substituteInDirectives(readDirectives(owner, input, reader.dialect.declare), (use) =>
    noteUse(reader, use),
  );
}
