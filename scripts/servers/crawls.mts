// Crawls tables of PostgreSQL through PostGraphile, and compares each result with what the database holds.
import assert from "node:assert/strict";
import { type PaginateOptions, paginate } from "gql-braid/bulk";
import { type Client, createClient, GqlRequestError } from "gql-braid/client";
import { startDatabase, startServer } from "./processes.mjs";

/** Each table is named for its number of rows and of different ranks. */
const TIED = [250, 1000, 2500].flatMap((rows) => [2, 10, 50].map((ranks) => ({ rows, ranks })));
const SIZES: readonly number[] = [10, 25, 100];
const BY_OFFSET: PaginateOptions = { lists: { list: { offset: "offset" } } };

const database = await startDatabase();

async function idsOf(client: Client, field: string, options: PaginateOptions): Promise<number[]> {
  const { list } = await paginate(client, { query: `{ list: ${field} }` }, options);
  return (list as { nodes: { id: number }[] }).nodes.map(({ id }) => id);
}

async function checkItems(client: Client): Promise<void> {
  const ids = database.rows("select id from item order by id offset 10").map(Number);
  const field = (more: string): string =>
    `allItems(first: 100, offset: 10, orderBy: ID_ASC) { nodes { id } ${more} }`;
  assert.deepEqual(await idsOf(client, field("pageInfo { hasNextPage endCursor }"), {}), ids);
  assert.deepEqual(await idsOf(client, field(""), BY_OFFSET), ids);
}

/** Resolves to whether the crawl that is sorted by `rank` was rejected. If it was not, it must be whole. */
async function checkTies(client: Client, rows: number, ranks: number, size: number): Promise<boolean> {
  const ids = database.rows(`select id from tied${rows}x${ranks} order by id`).map(Number);
  const sortedBy = (order: string): Promise<number[]> =>
    idsOf(client, `allTied${rows}X${ranks}S(first: ${size}, orderBy: ${order}) { nodes { id } }`, BY_OFFSET);
  assert.deepEqual(await sortedBy("ID_ASC"), ids);
  const result = await sortedBy("RANK_ASC").catch((error: unknown) => error);
  if (result instanceof GqlRequestError) {
    assert.match(result.message, /Sort it by something unique|gave one page twice/);
    return true;
  }
  assert.deepEqual(
    (result as number[]).toSorted((a, b) => a - b),
    ids,
  );
  return false;
}

try {
  // These tables have no primary key, because PostGraphile would add it to every sort.
  for (const { rows, ranks } of TIED)
    database.rows(
      `create table tied${rows}x${ranks} as select id, id * 7919 % ${ranks} as rank from generate_series(1, ${rows}) id`,
    );
  const { url, child } = await startServer([process.execPath, "--import=tsx", "postgraphile.mts"], database);
  try {
    const client = createClient({ url });
    await checkItems(client);
    let rejected = 0;
    for (const { rows, ranks } of TIED)
      for (const size of SIZES) if (await checkTies(client, rows, ranks, size)) rejected++;
    assert.ok(rejected > 0, "No crawl met a tie, so this check shows nothing.");
    const count = TIED.length * SIZES.length;
    console.log(
      `Of ${count} crawls over a sort with ties, ${rejected} were rejected and the rest whole. Sorted by id, all were whole.`,
    );
  } finally {
    child.kill();
  }
} finally {
  database.stop();
}
