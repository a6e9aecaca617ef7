// Runs jobs against real servers on one PostgreSQL database, and compares each outcome with what the database holds.
import assert from "node:assert/strict";
import { type BulkOptions, requestAll } from "gql-braid/bulk";
import { type Client, createClient } from "gql-braid/client";
import { header, row } from "../../bench/measure.mjs";
import { startDatabase, startServer } from "./processes.mjs";

interface Server {
  readonly name: string;
  readonly command: readonly string[];
  readonly mostLookupRequests: number;
  /** Whether its `lookup` gives the name itself, and not an item. */
  readonly isFlat?: true;
  readonly write?: string;
  /** Whether it undoes a whole request when one write fails, so that writes must not be merged. */
  readonly rollsBack?: true;
}

const node = (file: string): string[] => [process.execPath, "--import=tsx", file];
const SERVERS: readonly Server[] = [
  {
    name: "PostGraphile 4",
    command: node("postgraphile.mts"),
    mostLookupRequests: 200,
    write: "addEntry(input: { n: $n }) { integer }",
  },
  {
    name: "graphql-ruby, `max_complexity 60`",
    command: ["ruby", "graphql_ruby.rb"],
    mostLookupRequests: 160,
  },
  {
    name: "graphene-django, `ATOMIC_MUTATIONS`",
    // Debian's packages are for Debian's own Python.
    command: ["/usr/bin/python3", "graphene_django_server.py"],
    mostLookupRequests: 50,
    rollsBack: true,
  },
  { name: "Pothos on Yoga, breadth 25", command: node("pothos.mts"), mostLookupRequests: 160, isFlat: true },
  {
    name: "graphql-rate-limit-directive on Yoga, 150 a second",
    command: node("rate-limit.mts"),
    mostLookupRequests: 100,
  },
  { name: "DataLoader on Yoga", command: node("dataloader.mts"), mostLookupRequests: 450 },
  {
    name: "@envelop/rate-limiter on Yoga, 60 in 250 ms",
    command: node("envelop-rate-limiter.mts"),
    mostLookupRequests: 250,
  },
];

const database = await startDatabase();
const upTo = (count: number): number[] => [...Array(count).keys()];

async function checkLookups(client: Client, { isFlat }: Server): Promise<void> {
  const names = new Map(database.rows("select id, name from item").map(([id, name]) => [Number(id), name]));
  const query = `query ($id: Int!) { lookup(id: $id) ${isFlat ? "" : "{ name }"} }`;
  const outcomes = await requestAll(
    client,
    upTo(2000).map((id) => ({ query, variables: { id } })),
  );
  for (const { index, status, data, error } of outcomes) {
    const name = names.get(index);
    assert.equal(status, name ? "done" : "failed", `lookup ${index} is ${status}: ${error?.message}`);
    if (name) assert.deepEqual(data, { lookup: isFlat ? name : { name } });
  }
}

async function checkWrites(
  client: Client,
  { write = "addEntry(n: $n)" }: Server,
  options: BulkOptions,
): Promise<void> {
  database.rows("truncate entry");
  const query = `mutation ($n: Int!) { ${write} }`;
  const outcomes = await requestAll(
    client,
    upTo(500).map((n) => ({ query, variables: { n } })),
    options,
  );
  assert.deepEqual(
    outcomes.map(({ status }) => status),
    upTo(500).map((n) => (n % 100 === 7 ? "failed" : "done")),
  );
  assert.deepEqual(
    database.rows("select n from entry order by position").map(Number),
    outcomes.filter(({ status }) => status === "done").map(({ index }) => index),
  );
}

async function requestsOf(url: string, job: (client: Client) => Promise<void>): Promise<number> {
  let requests = 0;
  await job(createClient({ url, onResponse: () => requests++ }));
  return requests;
}

try {
  header("Server", "2,000 lookups", "500 writes", "500 writes, `maxSize: 100`");
  for (const server of SERVERS) {
    const { url, child } = await startServer(server.command, database);
    try {
      const lookups = await requestsOf(url, (client) => checkLookups(client, server));
      const writes = (options: BulkOptions): Promise<number> =>
        requestsOf(url, (client) => checkWrites(client, server, options));
      row(
        server.name,
        `${lookups}`,
        `${await writes({})}`,
        server.rollsBack ? "not safe" : `${await writes({ maxSize: 100 })}`,
      );
      assert.ok(lookups <= server.mostLookupRequests, `at most ${server.mostLookupRequests} requests`);
    } finally {
      child.kill();
    }
  }
} finally {
  database.stop();
}
