/** The value for `key`, made if `cache` lacks it. The cache keeps the `most` keys that were used last. */
export function remember<T>(cache: Map<string, T>, most: number, key: string, make: () => T): T {
  const value = cache.get(key) ?? make();
  cache.delete(key);
  cache.set(key, value);
  if (cache.size > most) cache.delete(cache.keys().next().value as string);
  return value;
}
