// How time and memory grow with the number of operations. Needs --expose-gc.
import { GCProfiler } from "node:v8";
import { fragment, gqlBatch, gqlQuery, type Options, type RequestBody } from "gql-braid";
import { compare, consume, duration, header, row } from "./measure.mjs";

const SIZES = [100, 1000, 10_000];
const book = (options: Partial<Options>): Options => ({
  operation: "book",
  fields: ["id", "title", { shop: ["city"] }],
  ...options,
});
const batch = (payloads: RequestBody[]): RequestBody => gqlBatch(payloads).payload;

type Workload = [title: string, build: (input: never[]) => RequestBody, make: (id: number) => unknown];

const workloads: Workload[] = [
  [
    "distinct names",
    gqlQuery,
    (id) => book({ operation: { name: "book", alias: `b${id}` }, variables: { [`id${id}`]: id } }),
  ],
  ["one variable name and root field", gqlQuery, (id) => book({ variables: { id } })],
  [
    "different input objects under one name",
    gqlQuery,
    (id) => book({ variables: { where: { type: "Where", value: { and: [{ id }] } } } }),
  ],
  [
    "different fragments under one name",
    gqlQuery,
    (id) => book({ fields: [fragment("F", "Book", [`title(lang: "l${id}")`])] }),
  ],
  ["roots that all merge", gqlQuery, (id) => book({ fields: [{ shop: [`c${id}: city`] }] })],
  ["gqlBatch, all colliding", batch, (id) => gqlQuery(book({ variables: { id } }))],
];

/** All the bytes that one call allocates, whether or not they are collected on the way. */
function allocated(run: () => void): number {
  globalThis.gc?.();
  const profiler = new GCProfiler();
  profiler.start();
  const before = process.memoryUsage().heapUsed;
  run();
  const after = process.memoryUsage().heapUsed;
  const used = ({ heapStatistics }: { heapStatistics: { usedHeapSize: number } }): number =>
    heapStatistics.usedHeapSize;
  return profiler
    .stop()
    .statistics.reduce((sum, { beforeGC, afterGC }) => sum + used(beforeGC) - used(afterGC), after - before);
}

header("Operations", ...SIZES.map((size) => size.toLocaleString("en")));
for (const [title, build, make] of workloads) {
  const runs = SIZES.map((size): [number, () => void] => {
    const input = Array.from({ length: size }, (_, index) => make(index) as never);
    return [size, () => consume(build(input).query)];
  });
  const times = await compare(Object.fromEntries(runs));
  row(
    title,
    ...runs.map(
      ([size, run]) => `${duration(times[size])}, ${Number((allocated(run) / 1e6).toPrecision(2))} MB`,
    ),
  );
}
