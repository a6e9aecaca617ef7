import type { Selection } from "../language/nodes.js";
import { printSelections } from "../language/printer.js";
import { nextName } from "../language/table.js";
import type { OperationKind } from "../types/options.js";
import type { BuildPlace } from "./build.js";
import { type Claims, claim } from "./conflicts.js";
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
  if (roots.length < 2 || new Set(roots.map(({ key }) => key)).add("").size > roots.length) return roots;
  const written = collectFields(place, roots);
  const claims: Claims = new Map();
  // The key of the latest root if it kept it, and the selections that mutations made under it.
  let latest = "";
  const selected = new Set<string>();

  return roots.map((root) => {
    const aliases = new Map<string, string>();
    for (const [key, fields] of collectFields(place, [root])) {
      const holder = claims.get(key);
      let mayMerge: unknown = true;
      if (kind === "mutation") {
        // Merged fields run where the first stands, so only neighbours can share a namespace and keep their order.
        const selection = !fields[0].args && printSelections(fields.flatMap(({ selections }) => selections));
        if (key !== latest) selected.clear();
        mayMerge = key === latest && selection && !selected.has(selection);
        if (selection) selected.add(selection);
      }
      if (!holder || (mayMerge && claim(place, claims, fields, "try"))) claim(place, claims, fields, "add");
      else
        aliases.set(
          key,
          nextName(key, holder, (name) => written.has(name)),
        );
      latest = aliases.has(key) ? "" : key;
    }
    return aliases.size ? rekey(root, aliases, place.walk) : root;
  });
}
