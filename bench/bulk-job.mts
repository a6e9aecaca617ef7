// One job of lookups. Usage: tsx bench/bulk-job.mts <bulk | chunks | single> <count> <url>
import { gqlBatch, gqlQuery, type Payload } from "gql-braid";
import { requestEach } from "gql-braid/bulk";
import { createClient } from "gql-braid/client";

const [way, count, url] = process.argv.slice(2);
const client = createClient({ url, retry: 10, timeout: 0 });
let [right, heap] = [0, 0];

type Data = { issue: { number: unknown } };

function* lookups(): Generator<Payload<Data>, undefined> {
  for (let number = 0; number < Number(count); number++)
    yield gqlQuery({ operation: "issue", variables: { number }, fields: ["number"] });
}

function note(data: Data | null | undefined, number: number): void {
  if (data?.issue.number === number) right++;
  if (number % 500 === 0) heap = Math.max(heap, process.memoryUsage().heapUsed);
}

/** Four workers, as bulk work has, each sending chunks through a client that waits and retries. */
async function inChunks(size: number): Promise<void> {
  const payloads = lookups();
  const nextChunk = (): Payload<Data>[] =>
    Array.from({ length: size }, () => payloads.next().value ?? []).flat();
  async function work(): Promise<void> {
    for (let chunk = nextChunk(); chunk.length; chunk = nextChunk()) {
      const { payload, split } = gqlBatch(chunk);
      for (const [index, { data }] of split(await client.raw(payload)).entries())
        note(data, chunk[index].variables.number);
    }
  }
  await Promise.all([work(), work(), work(), work()]);
}

const started = performance.now();
if (way === "bulk") for await (const { data, index } of requestEach(client, lookups())) note(data, index);
else await inChunks(way === "chunks" ? 10 : 1);
console.log(JSON.stringify({ right, seconds: (performance.now() - started) / 1000, heap }));
