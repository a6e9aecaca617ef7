// Merges and splits real operations, text to text. Usage: tsx bench/batch.mts <corpus folder>
import assert from "node:assert/strict";
import { createBatchingExecutor } from "@graphql-tools/batch-execute";
import { gqlBatch, type RequestBody } from "gql-braid";
import { type ExecutionResult, parse, print } from "graphql";
import { type Body, groupsOf, readCorpus } from "../test/support/corpus.mjs";
import { execute, seeded } from "../test/support/resolvers.mjs";
import { compare, consume, duration, header, row } from "./measure.mjs";

type Send = (payload: RequestBody) => ExecutionResult;

/** Each takes payloads, and a function from the merged payload to its response. */
const contenders: Record<
  string,
  (payloads: Body[], send: Send) => Promise<readonly unknown[]> | readonly unknown[]
> = {
  "gql-braid"(payloads, send) {
    const { payload, split } = gqlBatch(payloads);
    return split(send(payload));
  },
  "batch-execute"(payloads, send) {
    const executor = createBatchingExecutor(
      ({ document, variables }) => send({ query: print(document), variables }) as never,
    );
    return Promise.all(
      payloads.map(({ query, variables }) => executor({ document: parse(query), variables })),
    );
  },
};

header("Corpus, in groups of 10", ...Object.keys(contenders), "Ratio");
for (const { name, schema, operations } of readCorpus(process.argv[2])) {
  const random = seeded(name);
  const groups = groupsOf(operations, random, () => 10).map((group) =>
    group.map(({ payload }) => payload(random)),
  );
  const runs: Record<string, () => Promise<void>> = {};
  for (const [contender, run] of Object.entries(contenders)) {
    // An untimed pass records the server's responses, and checks each caller's data.
    const responses: ExecutionResult[] = [];
    for (const group of groups) {
      const results = await run(group, (payload) => responses[responses.push(execute(schema, payload)) - 1]);
      assert.equal(
        JSON.stringify(results.map((result) => (result as ExecutionResult).data)),
        JSON.stringify(group.map((payload) => execute(schema, payload).data)),
      );
    }
    runs[contender] = async () => {
      for (const [index, group] of groups.entries()) {
        await run(group, ({ query }) => {
          consume(query);
          return responses[index];
        });
      }
    };
  }
  const [ours, theirs] = Object.values(await compare(runs));
  row(
    `${name}, ${operations.length} operations`,
    duration(ours),
    duration(theirs),
    `${(theirs / ours).toFixed(1)}×`,
  );
}
