// Bulk work beside what people write by hand. Each job runs in a process of its own, under a 128 MB heap.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { issueSchema } from "../examples/issues.mjs";
import { type Limits, startLimited } from "../examples/limited-server.mjs";
import { header, row } from "./measure.mjs";

async function measure(title: string, way: string, count: number, limits: Limits): Promise<void> {
  const server = await startLimited(issueSchema, limits);
  const args = [
    "--max-old-space-size=128",
    "--import=tsx",
    "bench/bulk-job.mts",
    way,
    `${count}`,
    server.url,
  ];
  const { stdout } = await promisify(execFile)(process.execPath, args).finally(server.stop);
  const { right, seconds, heap } = JSON.parse(stdout);
  const figures = [right, server.stats.requests].map((number: number) => number.toLocaleString("en"));
  row(title, ...figures, `${seconds.toPrecision(3)} s`, `${Math.round(heap / 1e6)} MB`);
}

const columns = ["Right answers", "Requests", "Time", "Peak heap"];
const limited = { maxRoots: 40, quota: { requests: 60, windowMs: 1000 } };
header("5,000 lookups, with limits", ...columns);
await measure("`requestEach`", "bulk", 5000, limited);
await measure("fixed chunks of 10", "chunks", 5000, limited);
await measure("one request for each payload", "single", 5000, limited);

header("`requestEach`, with no limits", ...columns);
for (const count of [10_000, 100_000, 1_000_000])
  await measure(count.toLocaleString("en"), "bulk", count, {});
