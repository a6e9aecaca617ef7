import { paginate } from "gql-braid/bulk";
import { parse, validate } from "graphql";
import { createSchema } from "graphql-yoga";
import { expect, test } from "vitest";
import { pageOf } from "../../examples/issues.mjs";
import { execute, seeded } from "../support/resolvers.mjs";
import { eachSeed, serveInProcess } from "./support/in-process.js";

// Cursors hold what would break out of a string, or are not strings at all.
const TEXT = { write: (index) => `") { x } #\\\n$${index}`, read: (cursor) => Number(cursor.split("$")[1]) };
const OBJECT = { write: (index) => ({ at: [index] }), read: ({ at }) => at[0] };

function itemsUnder(id, side) {
  const random = seeded(`${id} ${side}`);
  return Array.from({ length: Math.floor(random() * 6) }, (_, index) =>
    random() < 0.1 ? null : { __typename: random() < 0.5 ? "A" : "B", id: `${id}/${side}${index}` },
  );
}

const FIELDS = `id: ID!, name: String, box: Box,
  left(first: Int, after: String, last: Int, before: String): Items!
  right(first: Int, after: Cursor, last: Int, before: Cursor): Items!`;
const resolvers = {
  name: ({ id }) => id.length,
  box: ({ id }) => ({ id: `${id}#` }),
  left: ({ id }, args) => pageOf(itemsUnder(id, "l"), args, TEXT),
  right: ({ id }, args) => pageOf(itemsUnder(id, "r"), args, OBJECT),
};
const schema = createSchema({
  typeDefs: `scalar Cursor
    interface Node { ${FIELDS} }
    type A implements Node { ${FIELDS} }
    type B implements Node { ${FIELDS} }
    type Box { ${FIELDS.replace("id: ID!, ", "")} }
    union Item = A | B
    type Edge { cursor: Cursor, node: Node }
    type PageInfo { hasNextPage: Boolean!, hasPreviousPage: Boolean!, startCursor: Cursor, endCursor: Cursor }
    type Items { nodes: [Item]!, edges: [Edge]!, totalCount: Int, pageInfo: PageInfo! }
    type Query { node(id: ID!): Node, top: Node }`,
  resolvers: {
    A: resolvers,
    B: resolvers,
    Box: resolvers,
    Query: {
      top: () => ({ __typename: "A", id: "top" }),
      node(_, { id }) {
        const [, parent, side, index] = /^(.*)\/(\w)(\d+)$/.exec(id);
        return itemsUnder(parent, side)[index];
      },
    },
  },
});

/** A query three connections deep, as a function of whether it is paged. */
function randomQuery(random) {
  const chance = (odds) => random() < odds;
  const pick = (items) => items[Math.floor(random() * items.length)];
  const [declarations, variables, fragments] = [[], {}, []];
  const aliased = (name) => (chance(0.3) ? `${name}${pick([1, 2])}: ${name}` : name);

  function variable(type, value) {
    const name = `v${declarations.length}`;
    const hasDefault = typeof value === "number" && chance(0.3);
    declarations.push(`$${name}: ${type}${hasDefault ? ` = ${value}` : ""}`);
    if (!hasDefault) variables[name] = value;
    return `$${name}`;
  }

  function on(type, body) {
    if (chance(0.5)) return `... on ${type} { ${body} }`;
    return `...F${fragments.push(`fragment F${fragments.length + 1} on ${type} { ${body} }`)}`;
  }
  const maybeOn = (type, body) => (chance(0.3) ? on(type, body) : body);

  function connection(depth) {
    const name = pick(["left", "right"]);
    const [size, from, ...info] = pick([
      ["first", "after", "hasNextPage", "endCursor"],
      ["last", "before", "hasPreviousPage", "startCursor"],
    ]);
    const count = pick([1, 2, 3]);
    const cursor = chance(0.4)
      ? `, ${from}: ${variable(name === "left" ? "String" : "Cursor", pick([null, undefined]))}`
      : "";
    const head = `${aliased(name)}(${size}: ${chance(0.4) ? variable("Int", count) : `«${count}»`}${cursor})`;
    const lists = [
      () =>
        `${aliased("nodes")} { ${chance(0.3) ? "__typename" : ""} ${on("Node", "id")} ${item(depth + 1)} }`,
      () =>
        `${aliased("edges")} { cursor node { ${aliased("id")} ${maybeOn("Node", object("Node", depth + 1))} } }`,
    ];
    const all = chance(0.3) ? ["hasNextPage", "endCursor", "hasPreviousPage", "startCursor"] : info;
    const pageInfo = `${aliased("pageInfo")} { ${maybeOn("PageInfo", all.map(aliased).join(" "))} }`;
    const body = (chance(0.2) ? lists : [pick(lists)]).map((list) => list()).join(" ");
    return chance(0.2)
      ? `${head} { ${body} } ${head} { totalCount ${pageInfo} }`
      : `${head} { ${maybeOn("Items", `${body} ${pageInfo}`)} }`;
  }

  function object(type, depth) {
    if (depth > 2) return "name";
    if (chance(0.15)) return `box { ${object("Box", depth + 1)} }`;
    const skipped = chance(0.1)
      ? `... @skip(if: true) { gone: left(first: 1) { pageInfo { hasNextPage endCursor } } }`
      : "";
    return `name ${skipped} ${maybeOn(type, connection(depth))}`;
  }

  const item = (depth) =>
    chance(0.5)
      ? on("Node", object("Node", depth))
      : ["A", "B"].map((type) => on(type, object(type, depth))).join(" ");

  const body = maybeOn("Query", `top { ${object("Node", 0)} }`);
  const text = `query ${declarations.length ? `(${declarations})` : ""} { ${body} } ${fragments.join(" ")}`;
  const counts = declarations.filter((each) => each.includes("Int")).map((each) => [/\w+/.exec(each)[0], 99]);
  return {
    paged: { query: text.replace(/[«»]/g, ""), variables },
    whole: { query: text.replace(/«\d»/g, "99"), variables: { ...variables, ...Object.fromEntries(counts) } },
  };
}

test("following the pages of a random tree gives what one unpaged query gives", async () => {
  const { client, payloads } = serveInProcess(schema);
  let checked = 0;
  await eachSeed(200, async (seed) => {
    const { paged, whole } = randomQuery(seeded(seed));
    if (validate(schema, parse(paged.query)).length) return;
    const onWarning = ({ message }) => expect.unreachable(`seed ${seed}: ${message}`);
    expect(await paginate(client, paged, { onWarning }), `seed ${seed}`).toEqual(execute(schema, whole).data);
    checked++;
  });
  expect(checked).toBeGreaterThan(150);
  expect(payloads.length).toBeGreaterThan(3 * checked);
});
