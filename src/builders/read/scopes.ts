// Resolves a `$name` to an entry of an enclosing `variables`, and records the names that must wait for `bind`.
import type { Place } from "../../errors/place.js";
import { type Directive, NONE, type Reference, type Value, type VariableNode } from "../../language/nodes.js";
import { substituteInDirectives } from "../../language/substitute.js";
import { type Declare, readDirectives } from "../../values/literals.js";
import { isSkipped } from "../../values/objects.js";
import type { Declaration } from "../../variables/declaration.js";
import { noteMention, type Reader } from "./reader.js";
import type { Scope } from "./tree.js";

/** Returns the nearest enclosing `variables` entry called `name`, and marks that entry as used. */
export function useVariable(scope: Scope | undefined, name: string): Declaration | undefined {
  if (!scope) return undefined;
  const { variables } = scope;
  if (variables.length > 16) scope.byName ??= new Map(variables.map((each) => [each.name, each]));
  const variable = scope.byName ? scope.byName.get(name) : variables.find((each) => each.name === name);
  if (!variable) return useVariable(scope.parent, name);
  scope.used.add(variable);
  return variable;
}

/** The function that makes a variable for each `variable()` in `args` or `directives` of the current root. */
export function declareIn({ dialect, root }: Reader): Declare {
  const declare: Declare = (place, name, input) => dialect.declare(place, name, input, root);
  declare.readLiteral = dialect.readLiteral;
  return declare;
}

/**
 * Records a `variable()` or a `$name`, and returns the node to put in the tree. A `$name` that an enclosing
 * `variables` declares becomes that variable. Any other `$name` is left for `bind`.
 */
export function noteUse(reader: Reader, use: Reference | VariableNode): Value {
  const { scope, root } = reader;
  if (use.kind === "variable") {
    noteMention(reader, use as Declaration);
    return use;
  }
  const variable = useVariable(scope, use.name);
  if (!variable) noteMention(reader, { kind: "unbound", node: use, scope, root, definitions: undefined });
  return variable ?? use;
}

export function readDirectivesOf(reader: Reader, owner: Place, input: unknown): readonly Directive[] {
  if (isSkipped(input)) return NONE;
  return substituteInDirectives(readDirectives(owner, input, declareIn(reader)), (use) =>
    noteUse(reader, use),
  );
}
