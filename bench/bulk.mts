// Bulk work beside what people write by hand. Each job runs in a process of its own, under a 128 MB heap.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import type { GraphQLSchema } from "graphql";
import { issueSchema } from "../examples/issues.mjs";
import { type Limits, startLimited } from "../examples/limited-server.mjs";
import { rowSchema } from "../examples/rows.mjs";
import { header, row } from "./measure.mjs";

/** `job` is a script beside this one and its arguments, but for the URL. */
async function measure(
  title: string,
  [script, ...job]: string[],
  schema: GraphQLSchema,
  limits: Limits = {},
): Promise<void> {
  const server = await startLimited(schema, limits);
  const args = ["--max-old-space-size=128", "--import=tsx", `bench/${script}.mts`, ...job, server.url];
  const { stdout } = await promisify(execFile)(process.execPath, args).finally(server.stop);
  const { right, seconds, heap } = JSON.parse(stdout);
  const figures = [right, server.stats.requests].map((number: number) => number.toLocaleString("en"));
  row(title, ...figures, `${seconds.toPrecision(3)} s`, `${Math.round(heap / 1e6)} MB`);
}

const columns = ["Right answers", "Requests", "Time", "Peak heap"];
const limited = { maxRoots: 40, quota: { requests: 60, windowMs: 1000 } };
header("5,000 lookups, with limits", ...columns);
await measure("`requestEach`", ["bulk-job", "bulk", "5000"], issueSchema, limited);
await measure("fixed chunks of 10", ["bulk-job", "chunks", "5000"], issueSchema, limited);
await measure("one request for each payload", ["bulk-job", "single", "5000"], issueSchema, limited);

header("Lists by offset", ...columns);
await measure("100,000 rows, `pages`", ["list-job", "pages"], rowSchema(100_000));
await measure("100,000 rows, a loop", ["list-job", "loop"], rowSchema(100_000));
await measure("250 rows and their parts, `paginate`", ["list-job", "nested"], rowSchema(250));
await measure("250 rows and their parts, a loop", ["list-job", "nested-loop"], rowSchema(250));

header("`requestEach`, with no limits", ...columns);
for (const count of [10_000, 100_000, 1_000_000])
  await measure(count.toLocaleString("en"), ["bulk-job", "bulk", `${count}`], issueSchema);
