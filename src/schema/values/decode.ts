// `decode`: parses the custom scalars in an answer. The query's text and the schema say where they are.
import { at, below, expected, fail, type Place, quote, spend, start } from "../../errors/place.js";
import type { Document } from "../../language/document.js";
import type { Selection } from "../../language/nodes.js";
import { parsePayload } from "../../language/source.js";
import { payloadOf } from "../../prepare.js";
import type { DocumentBody } from "../../types/document.js";
import type { Payload, ResultOf } from "../../types/payload.js";
import { type Dictionary, isArray, isObject, setOwn } from "../../values/objects.js";
import { remember } from "../../values/recent.js";
import { requireLookup } from "../attached.js";
import { findField } from "../check/selections.js";
import { itemType, type Lookup, namedType, requireType } from "../lookup.js";
import type { AnySchema, Decoded, PartOf } from "../types/scalars.js";

/** A response key that has a scalar to parse, at the key itself or below it. */
interface Target {
  readonly key: string;
  /** The field's type, such as `[DateTime!]`. */
  readonly type: string;
  /** The scalar's name, or the targets inside the field's objects. */
  readonly inside: string | readonly Target[];
}

interface Plan {
  readonly targets: readonly Target[];
  /** Whether the query has a root with the key `data`, which makes its `data` look like a whole response. */
  readonly hasDataKey: boolean;
}

/** Selections, and the name of the type on which they are selected. */
type SelectionSet = readonly [on: string, selections: readonly Selection[]];

/** The fields that share a response key: the type of the first, and the subfields of all. */
interface Group {
  readonly type: string;
  readonly sets: SelectionSet[];
}

/** Finds the targets of one query. */
class Planner {
  constructor(
    private readonly lookup: Lookup,
    private readonly document: Document,
  ) {}

  /**
   * Groups the fields of one level by response key, through all fragments. By the spec's `SameResponseShape()`, one
   * key has the same lists and the same scalar in all of them, so it does not matter which fragment applied.
   */
  collect(place: Place, sets: readonly SelectionSet[]): Map<string, Group> {
    const groups = new Map<string, Group>();
    const spread = new Set<string>();
    const pending = [...sets];
    for (const [on, selections] of pending) {
      spend(place, selections.length);
      // The types of introspection are not in the lookup, and have no custom scalars.
      if (!selections.length || on.startsWith("__")) continue;
      const parent = requireType(this.lookup, place, on);
      for (const node of selections) {
        if (node.kind === "inline") pending.push([node.on || on, node.selections]);
        else if (node.kind === "field") {
          const { type } = findField(this.lookup, parent, node);
          const group = groups.get(node.key) ?? { type, sets: [] };
          groups.set(node.key, group);
          group.sets.push([namedType(type), node.selections]);
        } else if (!spread.has(node.name)) {
          const fragment =
            this.document.fragments.get(node.name) ??
            fail(
              place,
              "UNKNOWN_FRAGMENT",
              `the text does not define ${quote(node.name)}. Add the fragment.`,
            );
          spread.add(node.name);
          pending.push([fragment.on, fragment.selections]);
        }
      }
    }
    return groups;
  }

  targetsIn(place: Place, groups: ReadonlyMap<string, Group>): Target[] {
    return [...groups].flatMap(([key, { type, sets }]): Target | Target[] => {
      const name = namedType(type);
      if (this.lookup.scalars?.functions.get(name)?.parseValue) return { key, type, inside: name };
      const inside = this.targetsIn(below(place), this.collect(place, sets));
      return inside.length ? { key, type, inside } : [];
    });
  }
}

/** The plans of each schema's recent queries, by operation name and text. */
const plansByLookup = new WeakMap<Lookup, Map<string, Plan>>();
const MAX_CACHED_PLANS = 500;

function planFor(lookup: Lookup, payload: unknown): Plan {
  const place = start("decode payload");
  if (!isObject(payload) || !payload.query)
    expected(place, "a payload such as { query }, or a prepared operation");
  const makePlan = (): Plan => {
    const { document, operation } = parsePayload(place, payload);
    const here = at(place, "query");
    const root =
      lookup.roots[operation.kind] ?? fail(here, "UNKNOWN_TYPE", `the schema has no ${operation.kind} type.`);
    const planner = new Planner(lookup, document);
    const roots = planner.collect(here, [[root, operation.selections]]);
    return { targets: planner.targetsIn(here, roots), hasDataKey: roots.has("data") };
  };
  if (typeof payload.query !== "string") return makePlan();
  const plans = plansByLookup.get(lookup) ?? new Map<string, Plan>();
  plansByLookup.set(lookup, plans);
  return remember(plans, MAX_CACHED_PLANS, `${payload.operationName ?? ""} ${payload.query}`, makePlan);
}

function decodeObject(
  lookup: Lookup,
  place: Place,
  object: Dictionary,
  targets: readonly Target[],
): Dictionary {
  const copy = { ...object };
  for (const { key, type, inside } of targets)
    if (Object.hasOwn(object, key))
      setOwn(copy, key, decodeValue(lookup, at(place, key), object[key], type, inside));
  return copy;
}

/** Lists are followed only as deep as `type` has them, since a scalar's own value may be a list. */
function decodeValue(
  lookup: Lookup,
  place: Place,
  value: unknown,
  type: string,
  inside: Target["inside"],
): unknown {
  if (value === null || value === undefined) return value;
  const item = itemType(type);
  if (item && isArray(value))
    return value.map((each, index) => decodeValue(lookup, at(place, index), each, item, inside));
  if (item) expected(place, `a list, as the schema has ${type} here`);
  if (typeof inside === "string") return lookup.scalars?.call(inside, "parseValue", place, value);
  if (!isObject(value)) expected(place, `an object, as the schema has ${type} here`);
  return decodeObject(lookup, place, value, inside);
}

/** A payload, or a prepared operation. */
type Source = DocumentBody | ((...values: never) => Payload);

/**
 * A copy of `data` in which each custom scalar has gone through its `parseValue`. Objects and lists with no such
 * scalar below them are shared with `data`.
 *
 * @example
 * const { book } = decode(schema, payload, await client.request(payload));
 */
export function decode<P extends Source>(
  schema: AnySchema,
  payload: P,
  data: ResultOf<P>,
): Decoded<ResultOf<P>>;
/** Decodes partial data, or JSON of an unknown type. */
export function decode<P extends Source, Data>(
  schema: AnySchema,
  payload: P,
  data: Data &
    (unknown extends Data ? unknown : [Data] extends [PartOf<ResultOf<P>>] ? unknown : ResultOf<P>),
): Decoded<unknown extends Data ? ResultOf<P> : Data>;
export function decode(schema: AnySchema, payload: Source, data: unknown): unknown {
  const lookup = requireLookup(start("decode schema"), schema);
  const { targets, hasDataKey } = planFor(lookup, payloadOf(payload) ?? payload);
  const place = start("decode data");
  if (data === null || data === undefined) return data;
  if (!isObject(data) || typeof data.then === "function")
    expected(place, "the data of an answer. Await a promise first");
  if (!hasDataKey && Object.hasOwn(data, "data"))
    expected(place, "the data of an answer, and not the whole answer");
  return decodeObject(lookup, place, data, targets);
}
