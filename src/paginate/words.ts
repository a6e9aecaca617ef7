// Every word by which a crawl guesses how a list is paged. test/paginate/paging-words.test.ts has a case for each.
// Do not add a word for one more vendor: a list that these words miss gets a warning, and one line in `lists` mends it.

// Without a schema.

/** The arguments that hold a page's size, unless `lists` names another. */
export const SIZES: readonly string[] = ["first", "last", "limit", "take", "perPage", "pageSize"];
/** The arguments that skip items. Beside a cursor, they are sent only with the first page. */
export const SKIPS: readonly string[] = ["offset", "skip"];

/**
 * What a selected field seems to be, by its name. A query selects a `flag` or a `token` only in order to page. The
 * other roles have everyday uses too, such as the total beside a "top five".
 */
export const ROLES: Readonly<Record<Role, RegExp>> = {
  flag: /^has_?(next|more)(_?pages?)?$/i,
  token: /^next_?(page_?)?(token|cursor)$/i,
  cursor: /^(cursor|after|next|next_?page)$/i,
  total: /^total_?count$/i,
  count: /^(total(_?(items|results|records|docs|elements|entries|rows|hits))?|count)$/i,
};
export type Role = "flag" | "token" | "cursor" | "total" | "count";
/** The objects whose fields are surely about paging, so that they may reject a crawl. */
export const PAGE_INFO: RegExp = /^(page_?info|pagination|paginator_?info|meta|info)$/i;

// To follow a list with a schema.

export const PAGE_SIZES: readonly string[] = ["pageSize", "perPage", "page_size", "per_page", "itemsPerPage"];
export const OTHER_SIZES: readonly string[] = ["limit", "take", "first", "size", "maxResults"];
export const PAGES: readonly string[] = ["page", "currentPage", "current_page", "pageNumber"];
/** `start` is an offset too, but beside one of these it is the start of a range. */
export const RANGE_ENDS: readonly string[] = ["end", "stop"];
export const TOKEN: RegExp = /cursor|after|next|(page|continuation)_?token/i;
/** Input objects whose fields are the names of columns. */
export const FILTER: RegExp = /where|filter|condition|order|sort/i;
export const FLAGS: readonly string[] = ["hasNextPage", "hasMorePages", "hasMore"];
export const TOTALS: readonly string[] = ["totalCount", "totalItems", "totalDocs", "totalElements", "total"];
/** The objects in a page that may hold its flag or its total. `facets.hasMore` is not the list's. */
export const ABOUT_PAGES: RegExp = /pag|meta|info|cursor/i;
export const ITEMS: RegExp =
  /^(nodes|edges|items|data|results|docs|records|rows|entries|elements|hits|list|content|collection)$/;
export const NOT_ITEMS: RegExp = /errors|warnings|messages|facets|filters|aggregations|suggestions/i;

// To warn of a list that is not followed. Each pattern is for one word of a name, as `per` in `itemsPerPage`.

export const SIZE_WORD: RegExp = /^(limit|first|take|top|size|count|max|per|rows)$/;
/** The words for an argument that moves, under the key that `lists` would most likely give it. */
export const MOVER_WORDS: Readonly<Record<"cursor" | "offset" | "page", RegExp>> = {
  cursor: /^(cursor|after|next|token)$/,
  offset: /^(offset|skip|start|from)$/,
  page: /^page$/,
};
export const TIME_WORD: RegExp = /^(date|time)/;
export const COUNT_WORD: RegExp = /^(count|total|aggregate)$/;

export function hasWord(name: string, word: RegExp): boolean {
  return name.split(/_|(?<=[a-z])(?=[A-Z\d])/).some((each) => word.test(each.toLowerCase()));
}

/** Servers' default sizes and caps are round numbers. */
export function isUsualPageSize(length: number): boolean {
  return length >= 10 && length % 5 === 0;
}
