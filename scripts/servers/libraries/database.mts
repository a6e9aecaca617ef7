// What the Yoga servers share.
import { createServer } from "node:http";
import type { GraphQLSchema } from "graphql";
import { createYoga } from "graphql-yoga";
import pg from "pg";

interface Item {
  id: number;
  name: string;
}

const pool = new pg.Pool();

export async function lookup(id: number): Promise<Item> {
  return (await pool.query("select * from lookup($1)", [id])).rows[0];
}

export async function lookupAll(ids: readonly number[]): Promise<Item[]> {
  const sql =
    "select item.* from unnest($1::int[]) with ordinality as key (id, place), lookup(key.id) as item order by place";
  return (await pool.query(sql, [ids])).rows;
}

export async function addEntry(n: number): Promise<number> {
  return (await pool.query("select add_entry($1) as n", [n])).rows[0].n;
}

export function serve(schema: GraphQLSchema, plugins: object[] = []): void {
  createServer(createYoga({ schema, plugins, logging: false })).listen(Number(process.env.PORT), "127.0.0.1");
}
