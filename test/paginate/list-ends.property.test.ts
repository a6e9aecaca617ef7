// The oracle is the table itself: a crawl gives its rows, or rejects.
import { paginate } from "gql-braid/bulk";
import { GraphQLError } from "graphql";
import { expect, test } from "vitest";
import { seeded } from "../support/resolvers.mjs";
import { eachSeed } from "./support/in-process.js";
import { crawlOf, rowsUpTo, STYLES, serveTable } from "./support/table.js";

const SEEDS = Number(process.env.SEEDS ?? 300);
const eachTable = (run) => eachSeed(SEEDS, run, () => serveTable({ isInProcess: true }));

function draws(seed) {
  const random = seeded(seed);
  const below = (limit) => Math.floor(random() * limit);
  return { below, chance: (odds) => random() < odds, pick: (items) => items[below(items.length)] };
}

/** A still table with a unique sort, on a server whose signs are true. */
function honestCase({ below, chance, pick }) {
  const style = pick(Object.keys(STYLES));
  const size = pick([5, 10, 20]);
  const signs = ["total", ...(style === "relay" ? [] : ["hasMore"])].filter(() => chance(0.4));
  const habits = {
    rows: rowsUpTo(chance(0.3) ? size * below(5) : below(size * 6)),
    cap: chance(0.3) ? pick([3, 7]) : Infinity,
    firstPage: chance(0.4) ? 0 : 1,
    givesAll: chance(0.2),
    alwaysToken: chance(0.3),
  };
  // An answer that is neither one page nor the whole list is no true sign.
  if (habits.cap > size && habits.cap < Infinity) habits.givesAll = false;
  const args = style === "number" && chance(0.3) ? `page: ${habits.firstPage}` : "";
  return { style, habits, query: { size, signs, args, fields: pick(["id key", "id key now", "key"]) } };
}

const TOTALS = [
  ({ all, size }) => Math.max(1, Math.ceil(all / size)),
  ({ page }) => page,
  ({ left }) => Math.max(0, left),
  ({ all }) => all + 9,
];

/** Adds habits that mislead, and one fault or change. Returns the keys of the rows that come or go meanwhile. */
function spoil({ style, habits, query }, { below, chance, pick }) {
  const { rows } = habits;
  const isNumeric = style === "offset" || style === "number";
  const hasTotal = query.signs.includes("total");
  const page = Math.min(query.size, habits.cap);
  const moment = 2 + below(3);
  const once =
    (change) =>
    (all, { count }) =>
      count === moment && change(all);
  // A token is the server's promise not to repeat a row.
  if (chance(0.4))
    habits.pastEnd = pick(["error", "null", "null items", ...(style === "token" ? [] : ["last page"])]);

  const trouble = pick(["total", "ties", "insert", "append", "delete", "fault", "null", "shared key"]);
  if (trouble === "total") habits.total = pick(TOTALS);
  if (trouble === "insert") habits.before = once((all) => all.unshift({ id: -1, key: -1 }));
  if (trouble === "append") habits.before = once((all) => all.push({ id: 999, key: 999 }));
  // With no id, a field that changes hides a repeat. Here every row has an id or no such field.
  if (trouble === "ties" && isNumeric) habits.ties = 2 + below(page * 2);
  if (trouble === "fault" || trouble === "null") {
    const from = below(rows.length);
    const isHit = ({ start }) => start >= from && start < rows.length;
    if (trouble === "null") habits.after = (value, call) => (call.start && isHit(call) ? null : value);
    else
      habits.before = (_, call) => {
        if (isHit(call)) throw new GraphQLError("E17");
      };
  }
  // What cannot be seen: a deletion with no total, and a key whose only tie lies across two pages.
  if (trouble === "delete" && (hasTotal || !isNumeric) && rows.length) {
    const index = below(rows.length);
    habits.before = once((all) => all.splice(index, 1));
    return [index];
  }
  if (trouble === "shared key" && style === "key") for (const row of rows) row.key = Math.floor(row.id / 3);
  return [-1, 999];
}

async function crawl(server, { style, habits, query }, onWarning) {
  server.reset(habits);
  const { payload, lists } = crawlOf(style, query);
  const { list } = await paginate(server.client, payload, { lists, onWarning });
  return list.nodes.map(({ id, key }) => id ?? key);
}

test(
  "a still table with a unique sort and true signs comes whole, with no warning",
  async () => {
    await eachTable(async (seed, server) => {
      const drawn = honestCase(draws(seed));
      expect(
        await crawl(server, drawn, ({ message }) => expect.unreachable(message)),
        `seed ${seed}`,
      ).toEqual(drawn.habits.rows.map(({ id }) => id));
    });
  },
  200 * SEEDS,
);

test(
  "any other table comes whole, or the crawl rejects",
  async () => {
    const counts = { whole: 0, rejected: 0 };
    await eachTable(async (seed, server) => {
      const draw = draws(`spoilt ${seed}`);
      const drawn = honestCase(draw);
      const transient = spoil(drawn, draw);
      const lasting = (values) => values.filter((value) => !transient.includes(value)).sort((a, b) => a - b);
      const table = drawn.habits.rows.map(({ id, key }) => (drawn.query.fields === "key" ? key : id));
      const result = await crawl(server, drawn, () => {}).catch((error) => error);
      const isRejected = result.name === "GqlRequestError" && result.code !== "ABORTED";
      if (!isRejected) expect(lasting(result), `seed ${seed}`).toEqual(lasting(table));
      counts[isRejected ? "rejected" : "whole"]++;
    });
    expect(counts.whole).toBeGreaterThan(SEEDS / 2);
    expect(counts.rejected).toBeGreaterThan(SEEDS / 10);
  },
  200 * SEEDS,
);
