// Draws a crawl: a table, a style of paging, harmless habits of the server, and at most one trouble.
import { buildSchema, GraphQLError, introspectionFromSchema } from "graphql";
import type { Version } from "./releases.mjs";
import { type Body, type Case, type Dice, Executor, type Reply, upTo } from "./simulation.mjs";

const FIELDS = `byOffset(limit: Int, offset: Int): Page, byNumber(limit: Int, page: Int): Page
  byToken(limit: Int, nextToken: String): Page, byKey(limit: Int, where: Where): Page
  relay(first: Int, after: String): Page`;
const schema = buildSchema(`type Row { id: ID!, time: Int }
  input Where { time_gt: Int, time_gte: Int }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type Facet { name: String } type Meta { facets: [Facet] }
  type Page { nodes: [Row], total: Int, hasMore: Boolean, nextToken: String, pageInfo: PageInfo, meta: Meta }
  interface Node { id: ID! } type Shelf implements Node { id: ID!, ${FIELDS} }
  type Query { node(id: ID!): Node, shelves: [Shelf], ${FIELDS} }`);
const executor = new Executor(schema);
const introspection = introspectionFromSchema(schema);

/** For each style: its field, what the query reads for it, and its entry in `lists`. */
const STYLES = {
  offset: { field: "byOffset", reads: "", list: { offset: "offset" } },
  number: { field: "byNumber", reads: "", list: { page: "page" } },
  token: { field: "byToken", reads: "nextToken", list: { cursor: "nextToken", next: "nextToken" } },
  key: { field: "byKey", reads: "", list: { cursor: "where.time_gt", key: "time" } },
  "inclusive key": { field: "byKey", reads: "", list: { cursor: "where.time_gte", key: "time" } },
  relay: { field: "relay", reads: "pageInfo { hasNextPage endCursor }", list: {} },
} as const;
type Style = keyof typeof STYLES;

/** These happen once, between two pages. */
const CHANGES = [
  "rows are put in front",
  "rows are appended",
  "a row is deleted",
  "two rows change places",
] as const;
const HABITS = [
  "no trouble",
  "no hits beside a page of facets",
  "past the end is an error",
  "past the end is a 404",
  "past the end is null",
  "past the end is the last page",
  "the total counts pages",
  "the total counts this page",
  "the total is too high",
  "the sort has ties",
  "rows share a time",
  "large pages are refused",
  "one request gets a 503",
  "one request gets a 429",
] as const;
const TROUBLES = [...CHANGES, ...HABITS];
type Trouble = (typeof TROUBLES)[number];

interface Row {
  readonly id: string;
  readonly time: number;
}

interface Paging {
  limit?: number;
  first?: number;
  offset?: number;
  page?: number;
  nextToken?: string;
  after?: string;
  where?: { time_gt?: number; time_gte?: number };
}

class Crawl implements Case {
  readonly name: string;
  readonly details: object;
  readonly #dice: Dice;
  readonly #style: Style;
  readonly #trouble: Trouble;
  readonly #size: number;
  /** The longest page that the server gives. */
  readonly #cap: number;
  readonly #firstPage: number;
  /** The request before which a change or a passing fault comes. */
  readonly #moment: number;
  /** Which of `total` and `hasMore` the query reads and names. */
  readonly #signs: readonly string[];
  /** Whether the list is read from each of two shelves, and not at the root. */
  readonly #isNested: boolean;
  readonly #hasSchema: boolean;
  readonly #rows: Row[];
  /** The rows that are there from start to end. */
  #lasting: readonly Row[];
  #requests = 0;
  #isPastEnd = false;

  constructor(dice: Dice, style: Style, trouble: Trouble) {
    this.#dice = dice;
    this.#style = style;
    this.#trouble = trouble;
    this.#size = dice.pick(5, 10, 20);
    this.#cap = dice.pick(Infinity, Infinity, Infinity, 7);
    this.#firstPage = dice.pick(1, 1, 0);
    this.#moment = 2 + dice.below(2);
    this.#signs = ["total", "hasMore"].filter(
      (sign) => dice.chance(0.5) && (style !== "relay" || sign === "total"),
    );
    this.#isNested = dice.chance(0.2);
    // A schema shows every style but those by key.
    this.#hasSchema = dice.chance(0.25) && !style.endsWith("key");
    const count = dice.chance(0.4) ? this.#size * dice.below(6) : dice.below(this.#size * 6);
    this.#rows = upTo(trouble === "no hits beside a page of facets" ? 0 : count).map((index) => ({
      id: `row ${index}`,
      time: trouble === "rows share a time" && style.endsWith("key") ? Math.floor(index / 3) : index,
    }));
    this.#lasting = [...this.#rows];
    this.name = `by ${style}: ${trouble}`;
    this.details = {
      rows: this.#rows.length,
      size: this.#size,
      cap: this.#cap,
      signs: this.#signs,
      isNested: this.#isNested,
      hasSchema: this.#hasSchema,
    };
  }

  /** In the other styles the order is that of `time`, which never changes. */
  get #isByPosition(): boolean {
    return this.#style === "offset" || this.#style === "number";
  }

  #change(): void {
    const rows = this.#rows;
    const added = upTo(1 + this.#dice.below(3));
    const [one, other] = [this.#dice.below(rows.length), this.#dice.below(rows.length)];
    if (this.#trouble === "rows are put in front")
      for (const index of added) rows.unshift({ id: `new ${index}`, time: -1 - index });
    if (this.#trouble === "rows are appended")
      for (const index of added) rows.push({ id: `new ${index}`, time: 1000 + index });
    if (this.#trouble === "a row is deleted") rows.splice(one, 1);
    if (this.#trouble === "two rows change places" && this.#isByPosition && rows.length)
      [rows[one], rows[other]] = [rows[other], rows[one]];
    this.#lasting = this.#lasting.filter(({ id }) => rows.some((row) => row.id === id));
  }

  #startOf({ offset, page, nextToken, after, where }: Paging, size: number): number {
    if (typeof page === "number") return Math.max(0, page - this.#firstPage) * size;
    const bound = Number(nextToken ?? after ?? where?.time_gt ?? (where?.time_gte ?? Number.NaN) - 1);
    return offset ?? this.#rows.filter(({ time }) => time <= bound).length;
  }

  #page(paging: Paging): object | null {
    const [rows, trouble] = [this.#rows, this.#trouble];
    const asked = paging.limit ?? paging.first ?? 10;
    if (trouble === "large pages are refused" && asked > 5) throw new GraphQLError("Query is too complex.");
    const size = Math.min(asked, this.#cap);
    let start = this.#startOf(paging, size);
    if (start > 0 && start >= rows.length) {
      this.#isPastEnd = true;
      if (trouble === "past the end is an error") throw new GraphQLError("Ongeldige pagina");
      if (trouble === "past the end is null") return null;
      if (trouble === "past the end is the last page")
        start = Math.floor(Math.max(0, rows.length - 1) / size) * size;
    }
    // Each three neighbours sort alike, and which comes first depends on the page that is asked for.
    const rank = (index: number): number => index - (index % 3) + ((index + start) % 3);
    const hasTies = trouble === "the sort has ties" && this.#isByPosition;
    const order = upTo(rows.length).sort((a, b) => (hasTies ? rank(a) - rank(b) : 0));
    const nodes = order.slice(start, start + size).map((index) => rows[index]);
    const hasMore = start + nodes.length < rows.length;
    const endCursor = nodes.at(-1)?.time.toString();
    const totals: Partial<Record<Trouble, number>> = {
      "the total counts pages": Math.ceil(rows.length / size),
      "the total counts this page": nodes.length,
      "the total is too high": rows.length + 9,
    };
    return {
      nodes,
      hasMore,
      total: totals[trouble] ?? rows.length,
      nextToken: hasMore ? endCursor : null,
      pageInfo: { hasNextPage: hasMore, endCursor },
      meta: { facets: upTo(asked).map((index) => ({ name: `facet ${index}` })) },
    };
  }

  readonly answer = (body: Body): Reply => {
    if (++this.#requests === this.#moment) {
      if (this.#trouble === "one request gets a 503") return [503, "<html>"];
      if (this.#trouble === "one request gets a 429") return [429, "", { "retry-after": "2" }];
      this.#change();
    }
    const lists = { [STYLES[this.#style].field]: (paging: Paging) => this.#page(paging) };
    const node = ({ id }: { id: string }): object => ({ __typename: "Shelf", id, ...lists });
    const rootValue = { ...lists, node, shelves: [node({ id: "a" }), node({ id: "b" })] };
    this.#isPastEnd = false;
    const reply = executor.answer(body, rootValue);
    return this.#isPastEnd && this.#trouble === "past the end is a 404" ? [404, "Not Found"] : reply;
  };

  async run(version: Version, client: unknown, mayRepeat: boolean): Promise<string | undefined> {
    const { field, reads, list } = STYLES[this.#style];
    const facets = this.#trouble === "no hits beside a page of facets" ? "meta { facets { name } }" : "";
    const head = `list: ${field}(${this.#style === "relay" ? "first" : "limit"}: ${this.#size})`;
    const selection = `${head} { nodes { id time } ${reads} ${this.#signs.join(" ")} ${facets} }`;
    const query = this.#isNested ? `{ shelves { id ${selection} } }` : `{ ${selection} }`;
    const entry = { ...list, ...Object.fromEntries(this.#signs.map((sign) => [sign, sign])) };
    if (this.#hasSchema && !version.loadSchema) return "It cannot load a schema.";
    const options = this.#hasSchema
      ? { schema: version.loadSchema(introspection) }
      : { lists: { [this.#isNested ? "shelves.list" : "list"]: entry } };
    const data = await version.paginate(client, { query }, options);
    for (const { list } of data.shelves ?? [data]) {
      const ids = list.nodes.map(({ id }: Row) => id);
      const lost = this.#lasting.filter(({ id }) => !ids.includes(id));
      if (lost.length) return `It lost ${lost.length} of ${this.#lasting.length} rows.`;
      if (!mayRepeat && new Set(ids).size < ids.length) return "It gives a row twice.";
    }
    return undefined;
  }
}

/** Successive seeds take every style with every trouble in turn. */
export function drawCrawl(dice: Dice, seed: number): Case {
  const styles = Object.keys(STYLES) as Style[];
  return new Crawl(
    dice,
    styles[seed % styles.length],
    TROUBLES[Math.floor(seed / styles.length) % TROUBLES.length],
  );
}
