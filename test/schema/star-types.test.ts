import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cli, scratch } from "../support/generate.js";
import { languageService, problemsIn } from "../support/typescript.js";

const folder = scratch("star-types");
const fixture = readFileSync("test/types/fixtures/schema-star.ts", "utf8");
cpSync("test/types/fixtures/expect.ts", `${folder}/expect.ts`);
cpSync("test/schema/stored", folder, { recursive: true });
await cli("generate", "test/support/schema.graphql", "--out", `${folder}/schema.ts`);
const modules = ["schema", "format-1", "format-2", "format-3"];
for (const name of modules)
  writeFileSync(`${folder}/star-${name}.ts`, fixture.replace("./schema.js", `./${name}.js`));

writeFileSync(
  `${folder}/needs.graphql`,
  "scalar JSON type Query { row: Row } type Row { a: Int, b(by: JSON!): Int, c(by: Int! = 1): Int, d(by: Int!): Int }",
);
await cli("generate", `${folder}/needs.graphql`, "--out", `${folder}/needs.ts`);
writeFileSync(
  `${folder}/star-needs.ts`,
  `import type { ResultOf } from "gql-braid";
  import { same } from "./expect.js";
  import { fragment, gqlQuery, type Selection } from "./needs.js";
  type Row = { row: { a: number | null; c: number | null } | null };
  const direct = gqlQuery({ row: [fragment("All", "Row", ["*"])] });
  same<ResultOf<typeof direct>, Row>();
  const rowWith = <const F extends Selection<"Row">>(fields: F) => gqlQuery({ row: fields });
  const generic = rowWith(["*"]);
  same<ResultOf<typeof generic>, Row>();`,
);

const service = languageService([...modules, "needs"].map((name) => `${folder}/star-${name}.ts`));

test.each(modules)('the result of "*" is exact with %s.ts', (name) =>
  expect(problemsIn(service, `${folder}/star-${name}.ts`)).toEqual([]),
);

test('the result of "*" lacks the fields that need an argument, also through a type parameter', () =>
  expect(problemsIn(service, `${folder}/star-needs.ts`)).toEqual([]));
