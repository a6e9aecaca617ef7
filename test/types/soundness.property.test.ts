// Runs typed calls, and has the compiler check the data that they really get against the types that they promise.
import { writeFileSync } from "node:fs";
import * as plain from "gql-braid";
import ts from "typescript";
import { expect, test } from "vitest";
import { cli, scratch } from "../support/generate.js";
import { seeded } from "../support/resolvers.mjs";
import { run } from "../support/shop.js";
import { languageService, problemsIn } from "../support/typescript.js";

/** Without the types of the DOM and of Node, which take the compiler seconds to load. */
const OPTIONS = {
  strict: true,
  skipLibCheck: true,
  module: ts.ModuleKind.NodeNext,
  lib: ["lib.es2022.d.ts"],
  types: [],
};

const FIELDS = {
  Query: {
    count: "",
    "book(id: 1)": "Book",
    "book(id: 2)": "Book",
    book: "Book",
    search: "Hit",
    shops: "Shop",
  },
  Book: { id: "", title: "", year: "", __typename: "", shop: "Shop", sequel: "Book" },
  Shop: { id: "", city: "", __typename: "" },
  Hit: { __typename: "" },
};

const CONTESTED = { "book(id: 2)": "book", shops: "count" };

/** The source of a call's first argument. `on` and `off` are booleans, and `blank` a string, that the compiler cannot know. */
function randomRoots(random) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const flag = () => pick(["on", "off"]);
  const list = (type, depth) =>
    `[${[entry(type, depth), entry(type, depth)].slice(0, pick([1, 2])).join(", ")}]`;
  const fieldOf = (type, depth) =>
    pick(Object.entries(FIELDS[type]).filter(([, inner]) => depth < 2 || !inner));
  const keyed = ([name, inner], depth) => `"${name}": ${inner ? list(inner, depth + 1) : "[]"}`;

  function field(type, depth) {
    const [name, inner] = fieldOf(type, depth);
    const fields = inner ? `, fields: ${list(inner, depth + 1)}` : "";
    const bare = name.replace(/\(.*/, "");
    const options = `{ operation: "${name}"${fields} }`;
    // Each name stands for one field, so that names never conflict. Unnamed roots want `book` and `count` too.
    const key = CONTESTED[name] ?? `my_${name.replace(/\W/g, "")}`;
    return pick([
      () => (inner ? `{ ${keyed([name, inner], depth)} }` : `"${name}"`),
      () => `{ operation: { name: "${bare}", alias: ${flag()} ? "a_${bare}" : "b_${bare}" }${fields} }`,
      () => `{ operation: ${flag()} ? "a_${bare}: ${name}" : "${name}"${fields} }`,
      () => `{ operation: "${name}", directives: { include: { if: ${flag()} } }${fields} }`,
      () => `{ ${key}: ${options} }`,
      () => `{ ${key}: ${flag()} && ${options}, __typename: [] }`,
      () =>
        `{ ${key}: ${flag()} ? ${options} : { operation: "${name}"${inner && `, fields: ${list(inner, depth + 1)}`} } }`,
      () => `{ ${[...new Map([[name, inner], fieldOf(type, depth)])].map((each) => keyed(each, depth))} }`,
    ])();
  }

  function entry(type, depth) {
    const on = type === "Hit" ? pick(["Book", "Shop"]) : type;
    return pick([
      () => field(type, depth),
      () => field(type, depth),
      () => `${pick([flag(), "blank"])} && ${field(type, depth)}, "__typename"`,
      () => `${flag()} ? ${field(type, depth)} : ${field(type, depth)}`,
      () => `{ "... on ${on}": [${field(on, depth)}] }`,
      () => `fragment("F", "${on}", [${field(on, depth)}])`,
      () => (type === "Hit" ? `fragment("G", ${flag()} ? "Book" : "Shop", ["id"])` : field(type, depth)),
    ])();
  }
  return random() < 0.3 ? field("Query", 0) : list("Query", 0);
}

test("the data of a typed call has its type", async () => {
  const folder = scratch("soundness");
  await cli("generate", "test/support/schema.graphql", "--out", `${folder}/schema.ts`);
  const { gqlQuery } = await import(`${folder}/schema.ts`);
  const lines = [];
  for (let seed = 0; seed < 150; seed++) {
    const roots = randomRoots(seeded(seed));
    const options = new Function("fragment", "on", "off", "blank", `return ${roots}`)(
      plain.fragment,
      true,
      false,
      "",
    );
    const { data } = run(gqlQuery(options));
    lines.push(
      `const p${seed} = gqlQuery(${roots}); (${JSON.stringify(data)}) satisfies ResultOf<typeof p${seed}>;`,
    );
  }
  const head = `import { fragment, type ResultOf } from "gql-braid"; import { gqlQuery } from "./schema.js";
    declare const on: boolean, off: boolean, blank: string;`.replace("\n", "");
  writeFileSync(`${folder}/calls.ts`, [head, ...lines].join("\n"));
  const problems = problemsIn(languageService([`${folder}/calls.ts`], OPTIONS), `${folder}/calls.ts`);
  expect(problems.map(({ line, message }) => `${lines[line - 2]}\n${message}`)).toEqual([]);
});
