import { keyOf, type Selection } from "../language/nodes.js";
import { printSelections } from "../language/printer.js";
import { nextName } from "../language/table.js";
import type { OperationKind } from "../types/options.js";
import type { BuildPlace } from "./build.js";
import { type Claims, claim } from "./conflicts.js";
import { fragmentsOf } from "./fragments.js";
import { collectFields, rekey } from "./keys.js";

/**
 * Aliases each root that cannot share its response key with an earlier one. A fragment counts as
 * one root: inside it, GraphQL's own merging holds.
 */
export function separateRoots(
  place: BuildPlace,
  kind: OperationKind,
  roots: readonly Selection[],
): readonly Selection[] {
  if (roots.length < 2 || new Set(roots.map(keyOf)).add("").size > roots.length) return roots;
  const written = collectFields(place, roots);
  const claims: Claims = new Map();
  const holders = new Map<string, { suffix: number }>();
  // The key of the latest root if it kept it, and the selections that mutations made under it.
  let latest = "";
  const selected = new Set<string>();

  return roots.flatMap((root) => {
    const aliases = new Map<string, string>();
    for (const [key, fields] of collectFields(place, [root])) {
      const holder = holders.get(key);
      let mayMerge = true;
      if (kind === "mutation") {
        // Merged fields run where the first stands, so only neighbours can share a namespace and keep their order.
        const selection = fields[0].args ? "" : printSelections(fields.flatMap((field) => field.selections));
        if (key !== latest) selected.clear();
        mayMerge = key === latest && !!selection && !selected.has(selection);
        selected.add(selection);
      }
      if (!holder) holders.set(key, { suffix: 1 });
      if (!holder || (mayMerge && claim(place, claims, fields, "try"))) claim(place, claims, fields, "add");
      else aliases.set(key, nextName(key, holder, written));
      latest = aliases.has(key) ? "" : key;
    }
    return aliases.size ? rekey([root], aliases, fragmentsOf(place)) : root;
  });
}
