// Holds the errors of fields until their pages are joined, since only then are their paths known.
import { withoutLocations } from "../batch/split.js";
import type { Outcome } from "../bulk/outcome.js";
import { hasPath } from "../failures/answer.js";
import { append } from "../language/collect.js";
import type { GqlError } from "../types/response.js";
import type { CrawlSettings } from "./options.js";

type ErrorPath = readonly (string | number)[];

/** Whether an error lies inside an item of a list, as one with the path `rows.7.price` does. */
export function isInItem(error: GqlError): boolean {
  return hasPath(error) && !!error.path?.some(Number.isInteger);
}

/** The errors of an outcome, if `onError` is given and each passes `isTolerable`. Throws for any other failure. */
export function tolerated(
  { status, data, error }: Outcome,
  { onError }: CrawlSettings,
  isTolerable: (error: GqlError) => boolean,
): GqlError[] {
  if (!error) return [];
  if (!onError || status !== "failed" || !data || !error.errors.every(isTolerable)) throw error;
  return error.errors;
}

function isContainer(value: unknown): value is Record<string | number, unknown> {
  return typeof value === "object" && value !== null;
}

export class FieldErrors {
  /** Each error is held by the innermost object or list on its path, with its path from there, so it moves with its item. */
  private held = new Map<object, GqlError[]>();

  constructor(private readonly onError: CrawlSettings["onError"]) {}

  /** `path` leads from `value` to where the error happened. */
  add(value: object, path: ErrorPath, error: GqlError): void {
    const inner = (value as Record<string | number, unknown>)[path[0]];
    if (path.length > 1 && isContainer(inner)) this.add(inner, path.slice(1), error);
    else append(this.held, value, { ...withoutLocations(error), path: [...path] });
  }

  /** Call before the items of `from` go into `into`. `placeOf` gives an item's new index, or `undefined` if it is dropped. */
  reindex(from: unknown[], into: unknown[], placeOf: (index: number) => number | undefined): void {
    const errors = this.held.get(from) ?? [];
    this.held.delete(from);
    for (const { path: [index, ...rest] = [], ...error } of errors) {
      const place = Number(index) < from.length ? placeOf(Number(index)) : undefined;
      if (place !== undefined) append(this.held, into, { ...error, path: [place, ...rest] });
    }
  }

  /** Gives `onError` the held errors that lie in `data`. The rest were in items that were cut off, and are forgotten. */
  report(data: unknown): void {
    const { held, onError } = this;
    this.held = new Map();
    function visit(value: unknown, path: ErrorPath): void {
      if (!held.size || !isContainer(value)) return;
      const isList = Array.isArray(value);
      for (const error of held.get(value) ?? [])
        if (!isList || Number(error.path?.[0]) < value.length)
          onError?.({ ...error, path: [...path, ...(error.path ?? [])] });
      held.delete(value);
      for (const [key, inner] of Object.entries(value)) visit(inner, [...path, isList ? Number(key) : key]);
    }
    visit(data, []);
  }
}
