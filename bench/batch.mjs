// Merges and splits real operations, text to text. Usage: node bench/batch.mjs <corpus folder>
import assert from "node:assert/strict";
import { createBatchingExecutor } from "@graphql-tools/batch-execute";
import { gqlBatch } from "gql-braid";
import { parse, print } from "graphql";
import { groupsOf, readCorpus } from "../test/support/corpus.mjs";
import { execute, seeded } from "../test/support/resolvers.mjs";
import { compare, consume, duration, header, row } from "./measure.mjs";

/** Each takes payloads, and a function from the merged payload to its response. */
const contenders = {
  "gql-braid"(payloads, send) {
    const { payload, split } = gqlBatch(payloads);
    return split(send(payload));
  },
  "batch-execute"(payloads, send) {
    const executor = createBatchingExecutor(({ document, variables }) =>
      send({ query: print(document), variables }),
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
  const runs = {};
  for (const [contender, run] of Object.entries(contenders)) {
    // An untimed pass records the server's responses, and checks each caller's data.
    const responses = [];
    for (const group of groups) {
      const results = await run(group, (payload) => responses[responses.push(execute(schema, payload)) - 1]);
      assert.equal(
        JSON.stringify(results.map(({ data }) => data)),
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
