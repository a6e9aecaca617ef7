// Prepares a query for a crawl. It marks the fields that lead to a list, and adds `__typename` to the objects on the way,
// because a later query needs their types. ../scan.ts reads these marks and types.
import { below, type Place, spend, start } from "../../errors/place.js";
import { collectFields } from "../../language/collect.js";
import type { Field, InlineFragment, Selection } from "../../language/nodes.js";
import { mayHint } from "../hints.js";
import type { CrawlSettings, Lists } from "../options.js";
import type { Path } from "../paths.js";
import type { Guide } from "../schema/guide.js";
import { sizePathOf, styleFor } from "../styles/choose.js";
import { argumentAt, withArgument } from "./arguments.js";
import { fieldsInside, includedFields, selectionsOf } from "./fields.js";
import { type Helpers, replaceFields } from "./helpers.js";
import type { PagedQuery } from "./query.js";

/** A field that `scan` must visit: a list that is followed or may have more items, or a field with such a list inside. */
export interface WatchedField extends Field {
  readonly isWatched: true;
  /** Set only if the list is certainly followed. A smaller page of any other list would lose items. */
  readonly size: PageSize | undefined;
}

interface PageSize {
  readonly path: Path;
  /** The size that a halved page grows back to. */
  readonly wanted: number;
  /** Whether the crawl chose the size, since the query gave none. */
  readonly isAdded: boolean;
}

/**
 * A fragment with an added field, such as `page_is_Node: __typename`. An object of the answer has the key `marker`
 * exactly if the fragment applied to it, which cannot be told from its type without a schema.
 */
export interface MarkedFragment extends InlineFragment {
  readonly marker: string;
}

type Sets = readonly (readonly Selection[])[];

function withSize(each: WatchedField): WatchedField {
  const { size } = each;
  return size && size.wanted !== argumentAt(each, size.path)
    ? withArgument(each, size.path, size.wanted)
    : each;
}

/** What a crawl looks for in its answers. */
export class Plan {
  /** The query's roots, with the helper fields. */
  readonly roots: readonly Selection[];
  readonly lists: Lists;
  readonly guide: Guide | undefined;
  readonly helpers: Helpers;
  /** Whether the query has no list to follow. The caller then surely meant one, so any hint of more items is an error. */
  readonly followsNothing: boolean;

  constructor(query: PagedQuery, { lists, guide }: CrawlSettings) {
    const place = start("paginate payload");
    const { selections } = guide ?? query;
    [this.lists, this.guide, this.helpers] = [lists, guide, query.helpers];
    this.followsNothing = !this.hasPagedList(place, selections, []);
    this.roots = this.mark(place, [selections], [], true)?.[0] ?? selections;
  }

  /** The field that holds the id by which an object of this type can be fetched, or `undefined` if it cannot be. */
  idNameOf(typename: string): string | undefined {
    return this.guide ? this.guide.idNameOf(typename) : "id";
  }

  /** Whether the query has a list to follow. One that `@include` or `@skip` turns off counts too. */
  private hasPagedList(place: Place, selections: readonly Selection[], path: Path): boolean {
    return [...collectFields(place, selections)].some(([key, group]) => {
      const here = [...path, key];
      const fields = group.map((each) => each.field);
      const style = styleFor(this.lists.get(here.join(".")), fields[0], fieldsInside(fields));
      return !!style || this.hasPagedList(below(place), selectionsOf(fields), here);
    });
  }

  /** The size of the field `each`, if the crawl may change it. `fields` are those that are surely merged with it. */
  private sizeOf(each: Field, fields: readonly Field[], path: Path): PageSize | undefined {
    const list = this.lists.get(path.join("."));
    const style = styleFor(list, each, fieldsInside(fields));
    if (!style || style.resizes === "never") return undefined;
    const sizePath = sizePathOf(list || {}, style, each);
    const given = sizePath && argumentAt(each, sizePath);
    if (!sizePath || typeof given !== "number" || given < 1) return undefined;
    // A first page that `max` cut would have no cursor to go on from, so no more than `max` items are asked for.
    const { max = Infinity, isSizeAdded = false } = list || {};
    const wanted = style.cursors.length ? Math.min(given, Math.max(1, max)) : given;
    return { path: sizePath, wanted, isAdded: isSizeAdded };
  }

  private needsWatching(fields: readonly Field[], path: Path): boolean {
    const list = this.lists.get(path.join("."));
    if (list !== undefined) return list !== false;
    if (this.guide?.unfollowed.get(path.join("."))?.entry) return true;
    return !!styleFor(list, fields[0], fieldsInside(fields)) || mayHint(fields, this.followsNothing);
  }

  /**
   * Takes the selection sets that are merged at `path`, and returns each with its marks. Returns `undefined`
   * if they hold no list to watch. `isCertain` says that all the sets are answered together, or none.
   */
  private mark(place: Place, sets: Sets, path: Path, isCertain: boolean): Sets | undefined {
    const { helpers } = this;
    const changes = new Map<Field, WatchedField[]>();
    /** Fields that share a key with another, so that the answer alone does not show which fragment gave the key. */
    const repeated = new Set<Field>();
    const unconditional = new Set([...includedFields(sets.flat(), () => false).values()].flat());
    for (const [key, fields] of includedFields(sets.flat())) {
      spend(place, fields.length);
      const here = [...path, key];
      const areCertain =
        fields.length === 1 || (isCertain && fields.every((each) => unconditional.has(each)));
      const own = fields.map(({ selections }) => selections);
      const inner = selectionsOf(fields).length ? this.mark(below(place), own, here, areCertain) : undefined;
      if (!inner && !this.needsWatching(fields, here)) continue;
      const sizes = fields.map((each) => this.sizeOf(each, areCertain ? fields : [each], here));
      // A later query needs this object's type to reach a list inside it, or to select its items if it is a union's member.
      const needsType = inner || selectionsOf(fields).some(({ kind }) => kind !== "field");
      const type = needsType ? [helpers.addTypename(here)] : [];
      for (const [index, each] of fields.entries()) {
        const selections = [...(inner ?? own)[index], ...type];
        const size = sizes.every(Boolean) ? sizes[index] : undefined;
        changes.set(each, [withSize({ ...each, selections, isWatched: true, size })]);
        if (fields.length > 1) repeated.add(each);
      }
    }

    function withMarker(fragment: InlineFragment, fields: readonly Field[]): InlineFragment | MarkedFragment {
      if (!fragment.on || !fields.some((each) => repeated.has(each))) return fragment;
      const marker = `${helpers.prefix}is_${fragment.on}`;
      return { ...fragment, marker, selections: [...fragment.selections, helpers.addTypename(path, marker)] };
    }
    return changes.size ? sets.map((set) => replaceFields(place, set, changes, withMarker)) : undefined;
  }
}
