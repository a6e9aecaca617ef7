// One field of a query, with what the schema knows of it: its arguments, and the page that it gives.
import { collectFields } from "../../language/collect.js";
import { parseText } from "../../language/lexer.js";
import type { Field } from "../../language/nodes.js";
import { parseValue } from "../../language/parser.js";
import { type FieldInfo, itemType, type Lookup, namedType } from "../../schema/lookup.js";
import type { Path } from "../paths.js";
import { argumentAt } from "../plan/arguments.js";
import { fieldsInside, type Groups, selectionsOf } from "../plan/fields.js";
import { FILTER, ITEMS, NOT_ITEMS } from "../words.js";
import { freeFieldsOf } from "./types.js";

/** The arguments of a field, or the fields of one of its input objects, such as Vendure's `options`. */
export interface Holder {
  readonly path: Path;
  readonly types: ReadonlyMap<string, string>;
}

/** Writes out the defaults of the input objects that a crawl may add to, since what it adds would replace them. */
export function withDefaults(field: Field, info: FieldInfo | undefined, entry: unknown): Field {
  const { place } = field;
  const moved = Object.values(entry ?? {}).map((path) => `${path}`.split(".")[0]);
  const args = new Map(field.args.map((each) => [each.name, each]));
  for (const [name, text] of info?.defaults ?? []) {
    const isOpen = text[0] === "{" && (!FILTER.test(name) || moved.includes(name));
    if (!isOpen || argumentAt(field, [name]) !== undefined) continue;
    try {
      args.set(name, { name, place, value: parseText(place, text, (lexer) => parseValue(lexer, true)) });
    } catch {
      // Some servers print a default as JSON, which cannot be sent back. That must not fail a query which never needs it.
    }
  }
  return { ...field, args: [...args.values()] };
}

/** The field that describe.ts and unfollowed.ts judge. */
export class Subject {
  readonly selected: Groups;
  /** The types that hold the items: the field's own, or the members of its union whose items the query selects. */
  readonly pageTypes: readonly string[];

  /** `fields` ask for the field `info` under one key. */
  constructor(
    readonly lookup: Lookup,
    readonly info: FieldInfo,
    readonly fields: readonly Field[],
  ) {
    this.selected = fieldsInside(fields);
    const own = namedType(info.type);
    const isUnion = !itemType(info.type) && lookup.type(own)?.kind === "abstract" && !this.itemsIn(own);
    const inner = [...collectFields(fields[0].place, isUnion ? selectionsOf(fields) : []).values()].flat();
    const members = [...new Set(inner.map(({ on }) => on))].filter((type) => this.itemsIn(type));
    // A member that reports a failure may have a list too.
    const usual = members.filter((type) => ITEMS.test(`${this.itemsIn(type)?.name}`));
    this.pageTypes = [usual, members].find(({ length }) => length) ?? [own];
  }

  /** What the query gives an argument, or `undefined` for nothing or null. */
  readonly given = (path: Path): unknown => argumentAt(this.fields[0], path) ?? undefined;

  /** The arguments, and then the input objects in them down to `depth`. */
  holders(depth: number, types: Holder["types"] = this.info.args, path: Path = []): Holder[] {
    const inputs = [...(depth ? types : [])].flatMap(([name, type]) => {
      const input = itemType(type) ? undefined : this.lookup.type(namedType(type));
      if (input?.kind !== "input") return [];
      return this.holders(depth - 1, freeFieldsOf(this.lookup, input.name), [...path, name]);
    });
    return [{ path, types }, ...inputs];
  }

  /** The field that holds the items, among those that the query selects in a page of this type. */
  itemsIn(pageType: string): Field | undefined {
    const own = this.lookup.type(pageType)?.fields;
    const typeOf = (name: string): string => own?.get(name)?.type ?? "";
    const lists = [...this.selected.values()]
      .map(([each]) => each)
      .filter(({ name }) => itemType(typeOf(name)));
    const usual = lists.find(({ name }) => ITEMS.test(name));
    if (usual || !own) return usual;
    // A connection may offer its nodes under a name of their own too, as in `allPeople { people }`.
    const node = this.lookup.type(namedType(typeOf("edges")))?.fields.get("node");
    if (node) return lists.find(({ name }) => namedType(typeOf(name)) === namedType(node.type));
    // A type with an `id` is a thing, not a page. And if the type has a list with a usual name, that holds the items.
    const hasUsual = [...own.keys()].some((name) => ITEMS.test(name) && itemType(typeOf(name)));
    const others = own.has("id") || hasUsual ? [] : lists.filter(({ name }) => !NOT_ITEMS.test(name));
    return new Set(others.map(({ name }) => name)).size === 1 ? others[0] : undefined;
  }
}
