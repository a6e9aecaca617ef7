// Exports whole tables with their nested lists from real applications, given their schemas and no `lists` or `refetch`.
// Each export must equal what the database holds, key for key, with no warning.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Entry } from "gql-braid";
import { paginate } from "gql-braid/bulk";
import { createClient, introspect } from "gql-braid/client";
import { loadSchema } from "gql-braid/schema";
import { header, row } from "../../bench/measure.mjs";
import { startDatabase, startServer } from "./processes.mjs";

interface Export {
  readonly name: string;
  readonly root: Entry;
  readonly expected: unknown;
}

interface Application {
  readonly name: string;
  /** The program that serves it, from scripts/servers/libraries. */
  readonly file: string;
  /** Called once the server runs, since Vendure fills its own tables. */
  exports(): Export[];
}

type Row = Record<string, unknown>;

const database = await startDatabase();

/** The rows of a query as objects. `rows` splits its output at each `|`, so the parts are joined again. */
function select(sql: string): Row[] {
  return database
    .rows(`select to_jsonb(found) from (${sql}) found`)
    .map((parts) => JSON.parse(parts.join("|")));
}

const childrenOf = (parent: Row, rows: readonly Row[], key: string): Row[] =>
  rows.filter((child) => child[key] === parent.id);

function postGraphileExports(): Export[] {
  /** PostGraphile's global id is the table's name and the primary key. */
  const withNodeIds = (table: string, rows: Row[]): Row[] =>
    rows.map((each) => ({ ...each, nodeId: btoa(JSON.stringify([table, each.id])) }));
  const notes = withNodeIds("notes", select('select id, post_id as "postId", text from note order by id'));
  const posts = withNodeIds("posts", select("select * from post order by id"));
  const notesOf = (post: Row): Row[] => childrenOf(post, notes, "postId");
  return [
    {
      name: "posts with their notes",
      root: { allPosts: [{ nodes: ["*", { notesByPostId: [{ nodes: ["*"] }] }] }] },
      expected: {
        allPosts: { nodes: posts.map((post) => ({ ...post, notesByPostId: { nodes: notesOf(post) } })) },
      },
    },
    {
      name: "the same as edges, 40 a page, with no id selected",
      root: {
        "allPosts(first: 40)": [
          { edges: [{ node: ["title", "notesByPostId(first: 40) { edges { node { text } } }"] }] },
        ],
      },
      expected: {
        allPosts: {
          edges: posts.map((post) => ({
            node: {
              title: post.title,
              notesByPostId: { edges: notesOf(post).map(({ text }) => ({ node: { text } })) },
            },
          })),
        },
      },
    },
  ];
}

function jsonServerExports(): Export[] {
  const notes = select("select id::text, post_id::text, text from note order by note.id");
  const posts = select("select id::text, title, views from post order by post.id");
  const expected = {
    allPosts: posts.map((post) => ({ ...post, Notes: childrenOf(post, notes, "post_id") })),
  };
  const fields = ["*", { Notes: ["*"] }];
  return [
    { name: "posts with their notes", root: { allPosts: fields }, expected },
    { name: "the same, with `perPage: 40`", root: { "allPosts(perPage: 40)": fields }, expected },
    { name: "the same, with `page: 0`", root: { "allPosts(page: 0)": fields }, expected },
  ];
}

function vendureExports(): Export[] {
  const products = select(`
    select product.id::text, enabled, name, slug, description, "languageCode"
    from vendure.product join vendure.product_translation on "baseId" = product.id
    order by product.id`);
  const variants = select(`
    select variant.id::text, "productId"::text, sku, name, "languageCode", "currencyCode", price,
      price * 120 / 100 as "priceWithTax"
    from vendure.product_variant variant
    join vendure.product_variant_translation on "baseId" = variant.id
    join vendure.product_variant_price on "variantId" = variant.id and "channelId" is not null
    order by variant.id`);
  const stored = ["*", { createdAt: false, updatedAt: false, customFields: false }];
  const variantList = [{ items: [...stored, { stockLevel: false }] }];
  const items = products.map((product) => ({
    ...product,
    variantList: { items: childrenOf(product, variants, "productId") },
  }));
  const fields = [{ items: [...stored, { variantList }] }];
  const expected = { products: { items } };
  // Vendure does not sort products unless it is asked to, and pages by offset need an order.
  return [
    {
      name: "products with their variants",
      root: { "products(options: { sort: { id: ASC } })": fields },
      expected,
    },
    {
      name: "the same, with `take: 500`, which it refuses",
      root: { "products(options: { sort: { id: ASC }, take: 500 })": fields },
      expected,
    },
  ];
}

const APPLICATIONS: readonly Application[] = [
  { name: "PostGraphile 4", file: "postgraphile.mts", exports: postGraphileExports },
  {
    name: "json-graphql-server",
    file: "../applications/json-graphql-server.mts",
    exports: jsonServerExports,
  },
  { name: "Vendure 3", file: "../applications/vendure.mts", exports: vendureExports },
];

/** The objects in a result that are items of a list, at any depth. */
function countItems(value: unknown): number {
  if (typeof value !== "object" || !value) return 0;
  const own = Array.isArray(value) ? value.length : 0;
  return Object.values(value).reduce((sum: number, inner) => sum + countItems(inner), own);
}

async function checkExports(application: Application, url: string): Promise<void> {
  const schema = loadSchema(await introspect(createClient({ url })));
  for (const { name, root, expected } of application.exports()) {
    let requests = 0;
    const client = createClient({ url, onResponse: () => requests++ });
    const data = await paginate(client, schema.gqlQuery([root]), { schema, onWarning: assert.ifError });
    assert.deepEqual(data, expected);
    assert.ok(countItems(data) > 500, `${application.name} has too few rows to show anything`);
    row(application.name, name, `${countItems(data)}`, `${requests}`);
  }
}

try {
  database.rows(readFileSync("scripts/servers/applications/tables.sql", "utf8"));
  header("Application", "Export", "Rows", "Requests");
  for (const application of APPLICATIONS) {
    const { url, child } = await startServer([process.execPath, "--import=tsx", application.file], database);
    try {
      await checkExports(application, url);
    } finally {
      child.kill();
    }
  }
} finally {
  database.stop();
}
