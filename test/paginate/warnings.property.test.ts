// Crawls with only a schema, on schemas drawn at random whose words for paging are often unknown to us. The oracle is the
// table: a crawl gives its rows, or rejects, or warns.
import { expect, test } from "vitest";
import { seeded } from "../support/resolvers.mjs";
import { simulateGuessed } from "./support/guessed.js";
import { eachSeed } from "./support/in-process.js";
import { ids } from "./support/lists.js";

const SEEDS = Number(process.env.SEEDS ?? 300);

/** For each role, the words that a crawl follows, and then some that it does not. */
const WORDS = {
  size: ["limit first take pageSize perPage size", "top count maxItems rows pageLimit batch_size"],
  offset: ["offset skip start", "from startAt skipRows row_offset"],
  number: ["page currentPage pageNumber", "pageNo pageIndex page_num"],
  token: ["nextToken cursor pageToken", "fromId startKey pageNext"],
  items: ["items nodes data results", "things matches payload"],
  flag: ["hasMore hasNextPage", "more isTruncated"],
  total: ["total totalCount", "found nbHits"],
  input: ["options pagination paging", "filter input query"],
};

const HABITS = ["steps over a row", "gives a row more", "takes the size for a limit"];

function draw(seed) {
  const random = seeded(`schema ${seed}`);
  const below = (limit) => Math.floor(random() * limit);
  const pick = (items) => items[below(items.length)];
  const chance = (odds) => random() < odds;
  const word = (role) => pick(WORDS[role][chance(0.2) ? 1 : 0].split(" "));
  const style = pick(["offset", "number", "token"]);
  const names = Object.fromEntries(["size", "items", "flag", "total"].map((role) => [role, word(role)]));
  const mover = word(style);
  // What cannot be seen: only a crawl that knows the word for the size can read a page again at another.
  const habit = chance(0.15) && WORDS.size[0].split(" ").includes(names.size) ? pick(HABITS) : "";
  // A size that the query gives may be meant as a limit. And a page is too long only for a size that is known.
  const sizes = { [HABITS[1]]: [7, 20, 100], [HABITS[2]]: [undefined] }[habit];
  return {
    style,
    names: { ...names, mover, next: chance(0.8) ? mover : "resumeWith" },
    inputs: Array.from({ length: pick([0, 0, 0, 0, 1, 1, 2]) }, () => word("input")),
    isWrapped: style === "token" || chance(0.6),
    signs: ["flag", "total"].filter(() => chance(0.4)),
    selectsSigns: chance(0.3),
    moverType: style === "token" ? pick(["String", "String", "String", "ID"]) : pick(["Int", "Int", "Float"]),
    givenSize: pick(sizes ?? (chance(0.3) ? [7, 20, 100, 500] : [undefined])),
    defaultSize: pick([10, 20, 25, 50]),
    cap: chance(0.25) && !sizes ? pick([30, 50, 100]) : Infinity,
    firstPage: pick([1, 1, 0]),
    rows: ids(chance(0.05) ? pick([0, 20, 100, 200]) : below(320)),
    habit,
  };
}

function sdlOf({ names, inputs, isWrapped, signs, moverType, style }) {
  const levels = [
    ...inputs.map((name, depth) => `${name}: In${depth}`),
    `${names.size}: Int, ${names.mover}: ${moverType}`,
  ];
  const more = signs.map((sign) => `${names[sign]}: ${sign === "flag" ? "Boolean" : "Int"}`);
  return `type Query { xs(${levels[0]}): ${isWrapped ? "P" : "[X]"} }
    type P { ${names.items}: [X] ${more} ${style === "token" ? `${names.next}: String` : ""} }
    ${inputs.map((_, depth) => `input In${depth} { ${levels[depth + 1]} }`).join(" ")}`;
}

function resolverOf({ names, inputs, isWrapped, style, defaultSize, cap, firstPage, rows, habit }) {
  return (args) => {
    const paging = inputs.reduce((holder, name) => holder[name] ?? {}, args);
    const size = Math.min(paging[names.size] ?? defaultSize, cap);
    const at = paging[names.mover];
    const step = habit === "steps over a row" ? size + 1 : size;
    const start = style === "number" ? Math.max(0, (at ?? firstPage) - firstPage) * step : Number(at ?? 0);
    const table = habit === "takes the size for a limit" ? rows.slice(0, paging[names.size]) : rows;
    const items = table.slice(start, start + size + (habit === "gives a row more" ? 1 : 0));
    const hasMore = start + items.length < table.length;
    const next = hasMore ? `${start + items.length}` : null;
    return isWrapped
      ? { [names.items]: items, [names.flag]: hasMore, [names.total]: rows.length, [names.next]: next }
      : items;
  };
}

function queryOf({ names, inputs, isWrapped, signs, selectsSigns, givenSize }) {
  const args = inputs.reduceRight((inner, name) => `${name}: { ${inner} }`, `${names.size}: ${givenSize}`);
  const selected = selectsSigns ? signs.map((sign) => names[sign]) : [];
  return `{ xs${givenSize ? `(${args})` : ""} { ${isWrapped ? `${names.items} { id } ${selected}` : "id"} } }`;
}

test(
  "a crawl equals the table, or rejects, or warns, and few whole crawls warn",
  async () => {
    const counts = { whole: 0, "whole and warned": 0, "partial and warned": 0, rejected: 0 };
    const falseAlarms = {};
    await eachSeed(SEEDS, async (seed) => {
      const drawn = draw(seed);
      const { crawl } = simulateGuessed(sdlOf(drawn), { xs: resolverOf(drawn) });
      const { data, codes, name } = await crawl(queryOf(drawn)).catch((error) => error);
      if (!codes) {
        expect(name, `seed ${seed}`).toBe("GqlRequestError");
        counts.rejected++;
        return;
      }
      const rows = drawn.isWrapped ? data.xs[drawn.names.items] : data.xs;
      if (!codes.length)
        expect(rows, `seed ${seed}: ${queryOf(drawn)} ${sdlOf(drawn)} ${drawn.habit}`).toEqual(drawn.rows);
      const isWhole = JSON.stringify(rows) === JSON.stringify(drawn.rows);
      counts[codes.length ? `${isWhole ? "whole" : "partial"} and warned` : "whole"]++;
      const cause = `${codes[0]} ${drawn.habit}`.trim();
      if (isWhole && codes.length) falseAlarms[cause] = (falseAlarms[cause] ?? 0) + 1;
    });
    if (process.env.SEEDS) console.log(counts, falseAlarms);
    expect(counts.whole).toBeGreaterThan(SEEDS / 4);
    expect(counts["partial and warned"]).toBeGreaterThan(SEEDS / 10);
    expect(counts["whole and warned"]).toBeLessThan(counts.whole / 10);
  },
  200 * SEEDS,
);
