// The page workload with a schema: our generated builder, and genql's.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync, transformSync } from "esbuild";
import type { Payload } from "gql-braid";
import { type Form, libraries } from "./forms.mjs";
import { compare, consume, duration, header, row } from "./measure.mjs";
import { type Field, type Node, page } from "./workloads.mjs";

const PAGE_SCHEMA = `
  type Query { shop(id: ID!, lang: String): Shop }
  type Shop { id: ID!, name: String, city: String, country: String, rating: Float, owner: Person, books(first: Int, after: String): [Book!] }
  type Book { id: ID!, title: String, year: Int, price: Float, inStock: Boolean, reviews(last: Int): [Review!] }
  type Review { id: ID!, stars: Int, body: String, author: Person }
  type Person { id: ID!, name: String, email: String, avatar: String }`;

const stem = resolve(".tmp/bench/page");

function writeSchema(): void {
  mkdirSync(".tmp/bench", { recursive: true });
  writeFileSync(`${stem}.graphql`, PAGE_SCHEMA);
}

/** The builders that the command generates for the page workload. */
export function generatedBuilders(): Promise<{ gqlQuery(options: unknown): Payload }> {
  writeSchema();
  execFileSync(process.execPath, ["dist/cli/main.js", "generate", `${stem}.graphql`, "--out", `${stem}.ts`]);
  writeFileSync(`${stem}.js`, transformSync(readFileSync(`${stem}.ts`, "utf8"), { loader: "ts" }).code);
  return import(pathToFileURL(`${stem}.js`).href);
}

type Built = Pick<Payload, "query" | "variables">;

/** The builder that genql generates for the same schema. */
function genqlBuilder(): Promise<{ generateQueryOp(request: unknown): Built }> {
  writeSchema();
  execFileSync("node_modules/.bin/genql", ["--schema", `${stem}.graphql`, "--output", `${stem}-genql`]);
  const outfile = `${stem}-genql.js`;
  buildSync({ entryPoints: [`${stem}-genql/index.ts`], bundle: true, format: "esm", outfile });
  return import(pathToFileURL(outfile).href);
}

function genqlRequest(nodes: readonly Node[]): Form {
  const entries = nodes.map((node) => {
    if (typeof node === "string") return [node, true];
    const args = Object.fromEntries(node.variables.map(({ argument, value }) => [argument, value]));
    return [node.name, { ...(node.variables.length && { __args: args }), ...genqlRequest(node.fields) }];
  });
  return Object.fromEntries(entries);
}

/** Times the generated builder beside genql's `generateQueryOp`, once `isRight` has passed the page of each. */
export async function compareWithGenql(isRight: (built: Built, roots: Field[]) => boolean): Promise<void> {
  const [{ gqlQuery }, { generateQueryOp }] = [await generatedBuilders(), await genqlBuilder()];
  const pages = Array.from({ length: 16 }, (_, seed) => page(seed));
  function timed(name: string, prepare: (roots: Field[]) => Form, build: (input: Form) => Built): () => void {
    const inputs = pages.map(prepare);
    if (!isRight(build(inputs[1]), pages[1])) throw new Error(`${name} built the page wrongly.`);
    let next = 0;
    return () => consume(build(inputs[next++ % inputs.length]).query);
  }
  const { ours, genql } = await compare({
    ours: timed("gql-braid", libraries["gql-braid"].prepare, gqlQuery),
    genql: timed("genql", genqlRequest, generateQueryOp),
  });
  header("With a schema", "gql-braid", "genql", "Against genql");
  row("page", duration(ours), duration(genql), `${(genql / ours).toFixed(2)}×`);
}
