import { type Dictionary, isArray, isObject, setOwn } from "../values/objects.js";

/** Response keys, or the names of an argument and of the input fields inside it. */
export type Path = readonly string[];

export function valueAt(value: unknown, path: Path): unknown {
  return path.reduce(
    (inner, key) => (isObject(inner) && Object.hasOwn(inner, key) ? inner[key] : undefined),
    value,
  );
}

export function listAt(value: unknown, path: Path): unknown[] | undefined {
  const list = valueAt(value, path);
  return isArray(list) ? (list as unknown[]) : undefined;
}

/** The path, as text, and the length of each list in `value`, at any depth of objects. */
export function listsIn(value: unknown, key = ""): [key: string, length: number][] {
  if (isArray(value)) return [[key, value.length]];
  return isObject(value)
    ? Object.entries(value).flatMap(([inner, each]) => listsIn(each, `${key}.${inner}`))
    : [];
}

/** Does nothing where the object that would hold it is missing. */
export function setAt(value: unknown, path: Path, inner: unknown): void {
  const holder = valueAt(value, path.slice(0, -1));
  if (isObject(holder) && path.length) setOwn(holder as Dictionary, path[path.length - 1], inner);
}

export function quotePath(path: Path): string {
  return `"${path.join(".")}"`;
}

/** Whether no two values are equal. `undefined` equals nothing. */
export function areDistinct(values: readonly unknown[]): boolean {
  const present = values.filter((value) => value !== undefined);
  return new Set(present).size === present.length;
}
