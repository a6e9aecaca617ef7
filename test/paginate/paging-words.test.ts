// A case for each word by which a crawl guesses how a list is paged. Deleting a word fails its case.
import { describe, expect, test } from "vitest";
import { failure } from "../support/servers.js";
import { cut, ROWS, simulateGuessed } from "./support/guessed.js";
import { ids } from "./support/lists.js";

const words = (text) => text.split(" ");
const NO_SCHEMA = { schema: undefined };
const PLAIN = "{ xs { id } }";
const ITEMS = "{ xs { items { id } } }";

/** `field` is what follows the name `xs` in the schema. */
function start(field, xs, types = "") {
  return simulateGuessed(`type Query { xs${field} } ${types}`, { xs });
}

describe("without a schema", () => {
  test.each(words("first last limit take perPage pageSize"))(
    "%s is a size, so its full page is a hint",
    async (size) => {
      const { crawl } = start(`(${size}: Int): [X]`, () => ids(7));
      expect((await failure(crawl(`{ xs(${size}: 7) { id } }`, NO_SCHEMA))).message).toMatch(
        "page of 7 is full",
      );
    },
  );

  test.each(words("offset skip"))("%s beside a cursor is sent only with the first page", async (skip) => {
    const { crawl } = start(`(limit: Int, above: Int, ${skip}: Int): [X]`, (args) =>
      cut((args.above ?? -1) + 1 + (args[skip] ?? 0), args.limit),
    );
    const lists = { xs: { cursor: "above", key: "id" } };
    expect((await crawl(`{ xs(limit: 100, ${skip}: 3) { id } }`, { ...NO_SCHEMA, lists })).data.xs).toEqual(
      ROWS.slice(3),
    );
  });

  test.each([
    ...words("hasNext has_next hasMore hasMorePages has_more_page").map((name) => [
      name,
      "Boolean",
      true,
      "is true",
    ]),
    ...words("nextToken next_cursor nextPageToken next_page_cursor cursor after next nextPage next_page").map(
      (name) => [name, "String", "a", "has a value"],
    ),
    ...words(
      "totalCount total_count total count totalItems total_results totalRecords totalDocs totalElements totalEntries totalRows totalHits",
    ).map((name) => [name, "Int", 253, "20 of 253"]),
  ])("a selected %s hints at more items", async (name, type, value, message) => {
    const { crawl } = start(
      ": P",
      () => ({ items: ids(20), [name]: value }),
      `type P { items: [X], ${name}: ${type} }`,
    );
    expect((await failure(crawl(`{ xs { items { id } ${name} } }`, NO_SCHEMA))).message).toMatch(message);
  });

  test.each(words("pageInfo page_info pagination paginatorInfo paginator_info meta info"))(
    "so does a flag under %s",
    async (name) => {
      const { crawl } = start(
        ": P",
        () => ({ items: ids(3), [name]: { hasMore: true } }),
        `type I { hasMore: Boolean } type P { items: [X], ${name}: I }`,
      );
      expect(
        (await failure(crawl(`{ xs { items { id } ${name} { hasMore } } }`, NO_SCHEMA))).message,
      ).toMatch("is true");
    },
  );
});

describe("with a schema", () => {
  async function expectWhole({ crawl }, query = PLAIN, expected: unknown = ROWS) {
    expect(await crawl(query)).toMatchObject({ data: { xs: expected }, codes: [] });
  }
  const byOffset = ({ offset, limit }) => cut(offset, limit);
  const OFFSETS = "(limit: Int, offset: Int)";

  test.each(words("pageSize perPage page_size per_page itemsPerPage limit take first size maxResults"))(
    "%s is a size",
    (size) => expectWhole(start(`(${size}: Int, offset: Int): [X]`, (args) => cut(args.offset, args[size]))),
  );

  test.each(words("offset skip start"))("%s is an offset", (name) =>
    expectWhole(start(`(limit: Int, ${name}: Int): [X]`, (args) => cut(args[name], args.limit))),
  );

  test.each(words("end stop"))("start beside %s is no offset", (name) =>
    expectWhole(
      start(`(limit: Int, start: Int, ${name}: Int): [X]`, () => ids(3)),
      PLAIN,
      ids(3),
    ),
  );

  test.each(words("page currentPage current_page pageNumber"))("%s is a page number", (name) =>
    expectWhole(
      start(`(limit: Int, ${name}: Int): [X]`, (args) =>
        cut(((args[name] ?? 1) - 1) * args.limit, args.limit),
      ),
    ),
  );

  test.each(words("cursor startAfter next pageToken page_token continuationToken"))(
    "%s is a token, with no size beside it",
    (name) => {
      const xs = ({ [name]: at = 0 }) => ({
        items: cut(at, 100),
        [name]: Number(at) < 200 ? `${Number(at) + 100}` : null,
      });
      return expectWhole(start(`(${name}: String): P`, xs, `type P { items: [X], ${name}: String }`), ITEMS, {
        items: ROWS,
      });
    },
  );

  test.each(words("where filter condition orderBy sort"))(
    "the fields of %s are columns, and do not page",
    (name) =>
      expectWhole(
        start(`(${name}: F): [X]`, () => ids(3), "input F { limit: Int, offset: Int }"),
        PLAIN,
        ids(3),
      ),
  );

  test.each([
    ...words("hasNextPage hasMorePages hasMore").map((name) => [name, `${name}: Boolean`, ""]),
    ...words("totalCount totalItems totalDocs totalElements total").map((name) => [name, `${name}: Int`, ""]),
    ...words("paging metadata resultInfo cursors").map((name) => [
      name,
      `${name}: I`,
      "type I { hasMore: Boolean }",
    ]),
  ])("%s is selected to find the end", async (name, field, types) => {
    const { crawl, payloads } = start(
      `${OFFSETS}: P`,
      () => ({ items: [] }),
      `type P { items: [X], ${field} } ${types}`,
    );
    await crawl(ITEMS);
    expect(payloads[0].query).toContain(` ${name} `);
  });

  test.each(
    words("nodes edges items data results docs records rows entries elements hits list content collection"),
  )("%s holds the items, though the page has an id", (name) =>
    expectWhole(
      start(`${OFFSETS}: P`, (args) => ({ [name]: byOffset(args) }), `type P { id: ID, ${name}: [X] }`),
      `{ xs { ${name} { id } } }`,
      { [name]: ROWS },
    ),
  );

  test.each(words("errors warnings messages facets filters aggregations suggestions"))(
    "%s does not hold the items",
    (name) =>
      expectWhole(
        start(
          `${OFFSETS}: P`,
          (args) => ({ posts: byOffset(args), [name]: ids(3) }),
          `type P { posts: [X], ${name}: [X] }`,
        ),
        `{ xs { posts { id } ${name} { id } } }`,
        { posts: ROWS, [name]: ids(3) },
      ),
  );
});

describe("in a list that is not followed", () => {
  const codesFor = async (args) => (await start(`(${args}): [X]`, () => ids(20)).crawl(PLAIN)).codes;

  test.each(words("rowLimit getFirst take_n topN batchSize count maxItems perCall rows"))(
    "%s looks like a size",
    async (name) => {
      expect(await codesFor(`${name}: Int, cursor: ID`)).toEqual(["xs NOT_FOLLOWED"]);
    },
  );

  test.each(words("rowOffset skipRow start_at from pageId cursor afterId next token"))(
    "%s looks like something that moves",
    async (name) => {
      expect(await codesFor(`limit: Int, ${name}: ID`)).toEqual(["xs NOT_FOLLOWED"]);
    },
  );

  test.each(["startDate: ID", "fromTimestamp: ID", "next: Boolean", "skip: [ID]", "pageant: ID"])(
    "%s does not",
    async (argument) => {
      expect(await codesFor(`limit: Int, ${argument}`)).toEqual([]);
    },
  );

  test.each([
    ["itemCount", "Int", ""],
    ["total", "Int", ""],
    ["aggregate", "X", "{ id }"],
  ])("%s is a count, which may be selected without the items", async (name, type, inner) => {
    const { crawl } = start(
      "(limit: Int, offset: Int): P",
      () => ({}),
      `type P { items: [X], ${name}: ${type} }`,
    );
    expect((await crawl(`{ xs { ${name} ${inner} } }`)).codes).toEqual([]);
  });
});
