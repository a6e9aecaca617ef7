import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import type { Payload } from "gql-braid";

const PAGE_SCHEMA = `
  type Query { shop(id: ID!, lang: String): Shop }
  type Shop { id: ID!, name: String, city: String, country: String, rating: Float, owner: Person, books(first: Int, after: String): [Book!] }
  type Book { id: ID!, title: String, year: Int, price: Float, inStock: Boolean, reviews(last: Int): [Review!] }
  type Review { id: ID!, stars: Int, body: String, author: Person }
  type Person { id: ID!, name: String, email: String, avatar: String }`;

/** The builders that the command generates for the page workload. */
export function generatedBuilders(): Promise<{ gqlQuery(options: unknown): Payload }> {
  const stem = resolve(".tmp/bench/page");
  mkdirSync(".tmp/bench", { recursive: true });
  writeFileSync(`${stem}.graphql`, PAGE_SCHEMA);
  execFileSync(process.execPath, ["dist/cli/main.js", "generate", `${stem}.graphql`, "--out", `${stem}.ts`]);
  writeFileSync(`${stem}.js`, transformSync(readFileSync(`${stem}.ts`, "utf8"), { loader: "ts" }).code);
  return import(pathToFileURL(`${stem}.js`).href);
}
