// One crawl of a list by offset. Usage: tsx bench/list-job.mts <pages | loop | nested | nested-loop> <url>
import { pages, paginate } from "gql-braid/bulk";
import { createClient } from "gql-braid/client";

interface Row {
  id: number;
  parts?: Row[];
}

const [way, url] = process.argv.slice(2);
const client = createClient({ url });
const PARTS = "parts(limit: 20) { id }";
let [right, seen, heap] = [0, 0, 0];

function note(rows: readonly Row[]): void {
  for (const { id, parts } of rows)
    if (id === seen++ && (!parts || parts.length === (id % 10 ? 4 : 45))) right++;
  heap = Math.max(heap, process.memoryUsage().heapUsed);
}

async function completeParts({ id, parts = [] }: Row): Promise<void> {
  for (let isFull = parts.length === 20; isFull; ) {
    const { row } = await client.request({
      query: `{ row(id: ${id}) { parts(limit: 20, offset: ${parts.length}) { id } } }`,
    });
    const more = (row as Row).parts ?? [];
    parts.push(...more);
    isFull = more.length === 20;
  }
}

/** What people write by hand. It takes a short page for the end. */
async function loop(more: string): Promise<void> {
  for (let [offset, isFull] = [0, true]; isFull; offset += 100) {
    const rows = (await client.request({ query: `{ rows(limit: 100, offset: ${offset}) { id ${more} } }` }))
      .rows as Row[];
    for (const row of rows) await completeParts(row);
    note(rows);
    isFull = rows.length === 100;
  }
}

const byOffset = { offset: "offset" };
const started = performance.now();
if (way === "pages") {
  for await (const { rows } of pages(
    client,
    { query: "{ rows(limit: 100) { id } }" },
    { lists: { rows: byOffset } },
  ))
    note(rows as Row[]);
} else if (way === "nested") {
  const options = { lists: { rows: byOffset, "rows.parts": byOffset }, refetch: { Row: "row" } };
  note((await paginate(client, { query: `{ rows(limit: 100) { id ${PARTS} } }` }, options)).rows as Row[]);
} else await loop(way === "loop" ? "" : PARTS);
console.log(JSON.stringify({ right, seconds: (performance.now() - started) / 1000, heap }));
