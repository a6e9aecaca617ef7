import type { Selection } from "../language/nodes.js";
import { printSelections } from "../language/printer.js";
import { nextName } from "../language/table.js";
import type { BuildPlace } from "./build.js";
import { type Claims, claim } from "./conflicts.js";
import { rekey } from "./keys.js";

/** Aliases each root that cannot share its response key with an earlier one. */
export function separateRoots(place: BuildPlace, roots: readonly Selection[]): readonly Selection[] {
  const written = new Set(roots.map(({ key }) => key));
  // A fragment's key is "", so this asks for roots that are all fields, and all different.
  if (roots.length < 2 || written.add("").size > roots.length) return roots;
  for (const root of roots) {
    rekey(place, root, ({ key }) => {
      written.add(key);
      return key;
    });
  }
  const claims: Claims = new Map();
  // The key that the latest mutation got, and the selections made under it.
  let latest = "";
  const selected = new Set<string>();

  return roots.map((root) => {
    const keys = new Map<string, string>();
    return rekey(place, root, (field) => {
      const { key } = field;
      const holder = claims.get(key);
      let mayMerge: unknown = true;
      if (place.walk.kind === "mutation") {
        // Inside one fragment, GraphQL's own rule holds: a field written twice runs once.
        if (keys.has(key)) return keys.get(key) as string;
        // Merged fields run where the first stands, so only neighbours can share a namespace and keep their order.
        const selection = field.args ? "" : printSelections(field.selections);
        if (key !== latest) selected.clear();
        mayMerge = key === latest && selection && !selected.has(selection);
        selected.add(selection);
      }
      latest =
        !holder || (mayMerge && claim(place, claims, [field], "try")) ? key : nextName(key, holder, written);
      if (latest === key) claim(place, claims, [field], "add");
      keys.set(key, latest);
      return latest;
    });
  });
}
