import { type Dictionary, isArray, isObject } from "../../values/objects.js";
import { includedFields, named, selectionsOf } from "./connection.js";
import type { Connection } from "./scan.js";

/** The response keys of the lists that grow with each page: `nodes` and `edges`, or with neither, every list. */
export function listKeysOf({ inner, data }: Connection): string[] {
  const keys = [...named(inner, "nodes"), ...named(inner, "edges")].map(([{ key }]) => key);
  return keys.length ? keys : [...inner.keys()].filter((key) => isArray(data[key]));
}

function itemsIn(data: Dictionary, key: string): readonly unknown[] {
  const items = data[key];
  return isArray(items) ? items : [];
}

export function itemCount(connection: Connection): number {
  return Math.max(0, ...listKeysOf(connection).map((key) => itemsIn(connection.data, key).length));
}

/** What `pageInfo` says about the far end comes from the later page, as one unpaged answer would have it. */
function joinPageInfo({ data, inner, paging: { direction } }: Connection, page: Dictionary): void {
  for (const fields of named(inner, "pageInfo")) {
    const [own, later] = [data[fields[0].key], page[fields[0].key]];
    if (!isObject(own) || !isObject(later)) continue;
    const groups = includedFields(selectionsOf(fields));
    for (const [{ key }] of [...named(groups, direction.hasMore), ...named(groups, direction.cursor)])
      own[key] = later[key] ?? own[key];
  }
}

/** Joins later pages, in the order they came, to a connection's first. */
export function join(connection: Connection, later: readonly Dictionary[]): void {
  const { data, paging } = connection;
  const inOrder = paging.direction.from === "before" ? [data, ...later].reverse() : [data, ...later];
  for (const key of listKeysOf(connection)) data[key] = inOrder.flatMap((page) => itemsIn(page, key));
  for (const page of later) joinPageInfo(connection, page);
}
