// Holds the errors of fields until their pages are joined, since only then are their paths known.
import { withoutLocations } from "../../batch/split.js";
import { append } from "../../language/collect.js";
import type { GqlError } from "../../types/response.js";
import type { Tools } from "./items.js";

type Steps = readonly (string | number)[];

export interface FieldErrors {
  /** `path` leads from `value` to where the error happened. */
  add(value: object, path: Steps, error: GqlError): void;
  move: Tools["onMove"];
  /** Hands on those that are in `data`. The others were in items that the user did not want. */
  report(data: unknown): void;
}

function isContainer(value: unknown): value is Record<string | number, unknown> {
  return typeof value === "object" && value !== null;
}

export function createFieldErrors(onError: ((error: GqlError) => unknown) | undefined): FieldErrors {
  /** By the innermost object or list on each error's path, with the path from there. */
  let held = new Map<object, GqlError[]>();

  return {
    add(value, path, error) {
      let [holder, depth] = [value as Record<string | number, unknown>, 0];
      for (
        let inner = holder[path[0]];
        depth < path.length - 1 && isContainer(inner);
        inner = holder[path[depth]]
      )
        [holder, depth] = [inner, depth + 1];
      append(held, holder, { ...withoutLocations(error), path: path.slice(depth) });
    },
    move(from, into, offset) {
      const errors = held.get(from) ?? [];
      held.delete(from);
      for (const { path: [index, ...rest] = [], ...error } of errors)
        if (Number(index) < from.length && Number(index) + offset >= 0)
          append(held, into, { ...error, path: [Number(index) + offset, ...rest] });
    },
    report(data) {
      const errors = held;
      held = new Map();
      function visit(value: unknown, path: Steps): void {
        if (!errors.size || !isContainer(value)) return;
        const isList = Array.isArray(value);
        for (const error of errors.get(value) ?? [])
          if (!isList || Number(error.path?.[0]) < value.length)
            onError?.({ ...error, path: [...path, ...(error.path ?? [])] });
        errors.delete(value);
        for (const [key, inner] of Object.entries(value)) visit(inner, [...path, isList ? Number(key) : key]);
      }
      visit(data, []);
    },
  };
}
