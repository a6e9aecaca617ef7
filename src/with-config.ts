// `withConfig`: a builder that has an application's defaults.
import { at, expected, inConfig, type Place, start } from "./errors/place.js";
import { keepsResult } from "./payload.js";
import type { ConfigFor } from "./types/compat.js";
import type { KeepsResult } from "./types/options.js";
import type { Any } from "./types/payload.js";
import { type Dictionary, isArray, isObject, keysOf, setOwn } from "./values/objects.js";

function joinLists(place: Place, first: Any, second: unknown): unknown[] {
  if (second && !isArray(second)) expected(place, "a list");
  return [...(first || []), ...((second || []) as unknown[])];
}

function mergeObjects(place: Place, first: Any, second: unknown): object {
  // `keysOf` refuses an object whose contents a spread would lose, such as a Map.
  if (second) keysOf(place, second);
  return { ...first, ...(second as object) };
}

/** The keys whose values add to the defaults. Any other key replaces its default. */
const COMBINE_BY_KEY: ReadonlyMap<string, typeof mergeObjects> = new Map([
  ["fragments", joinLists],
  ["keepVariables", joinLists],
  ["variables", mergeObjects],
]);

/** A copy of `defaults`, with `config` laid over it. A key that is `undefined` counts as not given. */
function overlay(place: Place, defaults: Dictionary, config: unknown): Dictionary {
  const merged = { ...defaults };
  // `keysOf` refuses what is no object of keys. The loop takes inherited keys too, as the builders do.
  keysOf(place, config);
  for (const key in config as Dictionary) {
    const given = (config as Dictionary)[key];
    const combine = COMBINE_BY_KEY.get(key);
    if (given !== undefined)
      setOwn(merged, key, combine ? combine(at(place, key), defaults[key], given) : given);
  }
  return merged;
}

/**
 * Gives a builder of the same type that has an application's defaults. A call's keys replace the defaults, but
 * `fragments` and `keepVariables` are joined, and `variables` merged. `Adapter` serves each call that passes none, and
 * must have `keepsResult`.
 *
 * @example
 * export const query = withConfig(gqlQuery, { descriptors: false, nameOperation: ({ roots }) => roots.join("_") });
 */
export function withConfig<
  Builder extends (options: never, config: never, Adapter: never) => unknown,
  A extends Parameters<Builder>[2] | undefined = undefined,
>(builder: Builder, defaults: NonNullable<ConfigFor<A, true>>, Adapter?: A & KeepsResult): Builder {
  if (typeof builder !== "function") expected(start("withConfig builder"), "a builder, such as gqlQuery");
  // `gqlPayload` fits the type of a builder, but has no second parameter, and so would drop the defaults. It is
  // known by name, since importing it would add the plain builders to a bundle that has only a schema's.
  if (builder.name === "gqlPayload")
    expected(
      start("withConfig builder"),
      "a builder, such as gqlQuery. gqlPayload takes its config in the request",
    );
  if (Adapter && !keepsResult(Adapter))
    expected(
      start("withConfig Adapter"),
      "a class with static readonly keepsResult = true, which changes no response key",
    );
  const preset = overlay(start("withConfig defaults"), {}, defaults ?? {});
  const build = builder as unknown as (...args: unknown[]) => unknown;

  function configured(options: unknown, config?: unknown, CallAdapter?: unknown): unknown {
    // A config that is no object, such as an adapter in the wrong position, is passed on for the builder to refuse.
    const merged =
      !config || isObject(config)
        ? overlay(inConfig(start("withConfig options")), preset, config || {})
        : config;
    return build(options, merged, CallAdapter ?? Adapter);
  }
  // A schema's `gqlQuery` carries that schema under a symbol, where `paginate` looks for it.
  for (const key of Object.getOwnPropertySymbols(builder))
    Object.defineProperty(configured, key, { value: (builder as Any)[key] });
  return configured as unknown as Builder;
}
