// Checks `allFields` on real schemas. Usage: tsx scripts/corpus/fields.mts <corpus folder>
// At depths 1 and 2, each root that needs no argument, and each union, must give a query that graphql-js accepts. A
// list that is too large must be refused, and the whole check runs under a heap of 256 MB.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import { fragment, gqlQuery } from "gql-braid";
import { allFields, getType, type LoadedSchema, loadSchema } from "gql-braid/schema";
import {
  getNamedType,
  introspectionFromSchema,
  isCompositeType,
  isRequiredArgument,
  isUnionType,
  NoUnusedFragmentsRule,
  parse,
  specifiedRules,
  validate,
} from "graphql";
import { type Corpus, readCorpus } from "../../test/support/corpus.mjs";

const HEAP = "--max-old-space-size=256";
const RULES = specifiedRules.filter((rule) => rule !== NoUnusedFragmentsRule);

function generate({ name, schemaPath }: Corpus): Promise<LoadedSchema> {
  const stem = resolve(`.tmp/corpus-fields/${name}`);
  execFileSync(process.execPath, ["dist/cli/main.js", "generate", schemaPath, "--out", `${stem}.ts`]);
  writeFileSync(`${stem}.js`, transformSync(readFileSync(`${stem}.ts`, "utf8"), { loader: "ts" }).code);
  return import(pathToFileURL(`${stem}.js`).href);
}

async function check(corpus: Corpus): Promise<string> {
  const { schema } = corpus;
  const [loaded, generated] = [
    loadSchema(introspectionFromSchema(schema, { descriptions: false })),
    await generate(corpus),
  ];
  const types = Object.values(schema.getTypeMap()).filter(({ name }) => !name.startsWith("__"));
  for (const { name } of types) assert.deepEqual(getType(generated, name), getType(loaded, name), name);

  const roots = Object.values(schema.getQueryType()?.getFields() ?? {}).filter(
    ({ args, type }) => !args.some(isRequiredArgument) && isCompositeType(getNamedType(type)),
  );
  const unions = types.filter(isUnionType);
  for (const depth of [1, 2]) {
    for (const { name, type } of roots) {
      const fields = allFields(loaded, getNamedType(type).name, { depth });
      assert.deepEqual(allFields(generated, getNamedType(type).name, { depth }), fields, name);
      assert.deepEqual(validate(schema, parse(generated.gqlQuery({ [name]: fields }).query)), [], name);
    }
    // Most unions lie below roots that need arguments, so each is checked as a fragment, with no operation.
    for (const { name } of unions) {
      const { query } = gqlQuery([fragment("All", name, allFields(loaded, name, { depth }))]);
      assert.deepEqual(validate(schema, parse(query.slice(query.indexOf("fragment All"))), RULES), [], name);
    }
  }

  const started = performance.now();
  assert.throws(() => allFields(generated, `${schema.getQueryType()}`, { depth: 100 }), {
    code: "LIMIT_EXCEEDED",
  });
  const ms = Math.round(performance.now() - started);
  return `${corpus.name}: allFields is valid for ${roots.length} roots and ${unions.length} unions, and refuses depth 100 in ${ms} ms.`;
}

if (process.execArgv.includes(HEAP))
  for (const corpus of readCorpus(process.argv[2])) console.log(await check(corpus));
else
  execFileSync(process.execPath, [HEAP, ...process.execArgv, ...process.argv.slice(1)], { stdio: "inherit" });
