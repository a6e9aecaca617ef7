import { start } from "../errors/place.js";
import { isSpread, type Selection } from "../language/nodes.js";
import { decodeDirectives } from "../language/values.js";
import { LABEL, type Part } from "./part.js";

export interface RootField {
  /** As the part wrote it. */
  readonly key: string;
  readonly name: string;
  /** Whether the answer must hold it. */
  readonly isDue: boolean;
}

/** A directive other than `@skip` and `@include` may leave a field out too, for all we know. */
function isIncluded({ directives }: Selection, { operation, values }: Part): boolean {
  if (!directives) return true;
  const variable = (name: string): unknown =>
    values[name] ?? operation.variables.find((each) => each.name === name)?.defaultValue === "true";
  const spelling = { variable, enum: String, digits: String };
  return decodeDirectives(start({ label: LABEL, spent: 0 }), directives, spelling).every(
    ([name, args]) =>
      args !== true && (name === "include" ? args.if === true : name === "skip" && args.if === false),
  );
}

/** The spec's `CollectFields()` for the root type, to which every valid fragment applies. */
export function rootFields(part: Part): RootField[] {
  const fields: RootField[] = [];
  const visited = new Set<string>();
  function collect(selections: readonly Selection[], isParentDue: boolean): void {
    for (const node of selections) {
      const isDue = isParentDue && isIncluded(node, part);
      if (node.key) fields.push({ key: node.key, name: node.name, isDue });
      else if (!isSpread(node)) collect(node.selections, isDue);
      else if (!visited.has(`${node.name} ${isDue}`)) {
        visited.add(`${node.name} ${isDue}`);
        collect(part.document.fragments.get(node.name)?.selections ?? [], isDue);
      }
    }
  }
  collect(part.operation.selections, true);
  return fields;
}
