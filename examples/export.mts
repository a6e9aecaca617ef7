// Writes any list of the bookshop to JSON Lines, a page at a time. The lists and their columns come from the server.
// Usage: npm run example:export -- [list, default reviews] [file, default .tmp/<list>.jsonl]
// A list may have arguments, as in 'search(text: "a")'.
import { createWriteStream } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { pipeline } from "node:stream/promises";
import { Presets, SingleBar } from "cli-progress";
import type { Entry } from "gql-braid";
import { pages } from "gql-braid/bulk";
import { type Client, createClient, type Introspection, introspect } from "gql-braid/client";
import { type LoadedSchema, loadSchema } from "gql-braid/schema";
import { startShop } from "./server.mjs";

interface TypeReference {
  kind: string;
  name: string | null;
  ofType?: TypeReference | null;
}

interface NamedType {
  name: string;
  fields: { name: string; type: TypeReference }[] | null;
  possibleTypes: { name: string }[] | null;
}

type Page = object[] | { nodes: object[]; totalCount?: number };

const nameOf = (type: TypeReference): string => (type.ofType ? nameOf(type.ofType) : `${type.name}`);
const isList = ({ kind, ofType }: TypeReference): boolean => kind === "LIST" || (!!ofType && isList(ofType));

/** What to select on each root field that is a list or a connection. */
function listsOf({ __schema }: Introspection, { has }: LoadedSchema): Map<string, Entry[]> {
  const types = new Map<string, NamedType>(__schema.types.map((type: NamedType) => [type.name, type]));
  const lists = new Map<string, Entry[]>();
  for (const { name, type } of types.get(__schema.queryType.name)?.fields ?? []) {
    const typeName = nameOf(type);
    // The columns of a union are those of its members.
    const members = types.get(typeName)?.possibleTypes ?? [];
    if (isList(type))
      lists.set(name, ["*", ...members.map((member) => ({ [`... on ${member.name}`]: ["*"] }))]);
    else if (has(`${typeName}.nodes`))
      lists.set(name, [{ nodes: ["*"] }, has(`${typeName}.totalCount`) && "totalCount"]);
  }
  return lists;
}

/** Resolves to the number of rows. The next page is taken only when the file has room, so memory stays bounded. */
async function exportList(client: Client, list: string, file: string): Promise<number> {
  const introspection = await introspect(client);
  const schema = loadSchema(introspection);
  const lists = listsOf(introspection, schema);
  const name = list.split("(")[0].trim();
  const fields = lists.get(name);
  if (!fields) throw new Error(`There is no list "${name}". Choose from ${[...lists.keys()].join(", ")}.`);
  const payload = schema.gqlQuery({ operation: list, fields });

  // The bar draws only on a terminal.
  const bar = new SingleBar({ format: "{bar} {value} of {expected} rows" }, Presets.shades_classic);
  let count = 0;
  async function* lines(): AsyncGenerator<string> {
    for await (const data of pages(client, payload, { schema })) {
      const page = data[name] as Page;
      const { nodes, totalCount } = Array.isArray(page) ? { nodes: page, totalCount: undefined } : page;
      yield nodes.map((row) => `${JSON.stringify(row)}\n`).join("");
      count += nodes.length;
      // With no total from the server, the bar leaves room for one more page.
      bar.setTotal(totalCount ?? count + nodes.length);
      bar.update(count, { expected: totalCount ?? "?" });
    }
    bar.setTotal(count);
    bar.update(count, { expected: count });
  }

  await mkdir(dirname(file), { recursive: true });
  bar.start(1, 0, { expected: "?" });
  await pipeline(lines, createWriteStream(file)).finally(() => bar.stop());
  return count;
}

const [list = "reviews", file = `.tmp/${list.split("(")[0].trim()}.jsonl`] = process.argv.slice(2);
const shop = await startShop();
try {
  const count = await exportList(createClient({ url: shop.url }), list, file);
  console.log(`Wrote ${count} rows to ${file}.`);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  shop.stop();
}
