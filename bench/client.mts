// What a client itself costs, with a fetch that answers at once. Usage: tsx bench/client.mts [corpus folder]
import assert from "node:assert/strict";
import { Client, fetchExchange } from "@urql/core";
import { createClient } from "gql-braid/client";
import { GraphQLClient } from "graphql-request";
import { type Body, type Operation, readCorpus } from "../test/support/corpus.mjs";
import { execute, seeded } from "../test/support/resolvers.mjs";
import { compare, consume, duration, header, row } from "./measure.mjs";

const url = "http://127.0.0.1/graphql";
let answer = "";

async function fetch(_: unknown, init?: RequestInit): Promise<Response> {
  consume(init?.body as string);
  return new Response(answer, { headers: { "content-type": "application/json" } });
}

const braid = createClient({ url, fetch });
const plain = new GraphQLClient(url, { fetch });
const urql = new Client({ url, fetch, exchanges: [fetchExchange], preferGetMethod: false });

/** Each takes an operation as text, with its values, and resolves to the data. */
const contenders: Record<string, (call: { kind: Operation["kind"]; payload: Body }) => Promise<unknown>> = {
  "gql-braid": ({ payload }) => braid.request(payload),
  "bare `fetch`": async ({ payload }) => {
    const headers = { "content-type": "application/json" };
    const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(payload) });
    return JSON.parse(await response.text()).data;
  },
  "graphql-request": ({ payload }) => plain.request(payload.query, payload.variables),
  "@urql/core": async ({ kind, payload }) =>
    (await urql[kind](payload.query, payload.variables).toPromise()).data,
};

header(
  "Corpus, time for a call",
  ...Object.keys(contenders),
  "Times a bare `fetch`",
  "Against the faster peer",
);
for (const { name, schema, operations } of readCorpus(process.argv[2] ?? "../shared/corpus")) {
  const random = seeded(name);
  const calls = operations.map(({ kind, payload: draw }) => {
    const payload = draw(random);
    return { kind, payload, text: JSON.stringify(execute(schema, payload)) };
  });
  const runs: Record<string, () => Promise<void>> = {};
  for (const [contender, send] of Object.entries(contenders)) {
    for (const call of calls) {
      answer = call.text;
      assert.deepEqual(await send(call), JSON.parse(call.text).data);
    }
    runs[contender] = async () => {
      for (const call of calls) {
        answer = call.text;
        await send(call);
      }
    };
  }
  const [ours, bare, ...peers] = Object.values(await compare(runs));
  const cells = [ours, bare, ...peers].map((time) => duration(time / calls.length));
  const ratios = [ours / bare, Math.min(...peers) / ours].map((ratio) => `${ratio.toFixed(2)}×`);
  row(`${name}, ${calls.length} operations`, ...cells, ...ratios);
}
