// A least-recently-used cache, kept in a plain Map.
/**
 * Returns the cached value for `key`, calling `make` if there is none. Keeps the `maxSize` keys used last.
 */
export function remember<T>(cache: Map<string, T>, maxSize: number, key: string, make: () => T): T {
  const value = cache.get(key) ?? make();
  // A Map keeps its keys in order of insertion, so inserting again leaves the least recently used key first.
  cache.delete(key);
  cache.set(key, value);
  if (cache.size > maxSize) cache.delete(cache.keys().next().value as string);
  return value;
}
