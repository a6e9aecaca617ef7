import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join, relative } from "node:path";
import { decode } from "gql-braid/schema";
import { buildSchema, introspectionFromSchema, NoSchemaIntrospectionCustomRule, parse, print } from "graphql";
import { createYoga } from "graphql-yoga";
import { expect, onTestFinished, test } from "vitest";
import { cli, node, scratch } from "../support/generate.js";
import { hosted } from "../support/hosted.js";
import { reply, serve, serveYoga } from "../support/servers.js";
import { expectRefusal, schema, typeDefs } from "../support/shop.js";
import { languageService, problemsIn } from "../support/typescript.js";

const folder = scratch("cli");
let files = 0;
function file(content, extension = "graphql") {
  const path = `${folder}/${files++}.${extension}`;
  writeFileSync(path, content);
  return path;
}

async function generate(source, ...flags) {
  const out = `${folder}/new/${files++}.ts`;
  expect(await cli("generate", source, "--out", out, ...flags)).toEqual({
    status: 0,
    stdout: `Wrote ${out}.\n`,
    stderr: "",
  });
  return readFileSync(out, "utf8");
}

async function expectFailure(args, cause) {
  const out = file("kept", "ts");
  const { status, stdout, stderr } = await cli("generate", ...args, "--out", out);
  expect({ status, stdout, kept: readFileSync(out, "utf8") }).toEqual({
    status: 1,
    stdout: "",
    kept: "kept",
  });
  expect(stderr).toMatch(/^gql-braid: [^\n]+\n$/);
  expect(stderr).toMatch(cause);
  return stderr;
}

const reference = await generate(file(typeDefs));
const introspection = introspectionFromSchema(schema);
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

test.each([
  ["a byte-order mark and CRLF", `\ufeff${typeDefs.replaceAll("\n", "\r\n")}`],
  ["UTF-16", utf16(typeDefs)],
  ["big-endian UTF-16", utf16(typeDefs).swap16()],
  ["another order", parse(typeDefs).definitions.map(print).reverse().join("\n")],
  [
    "undeclared directives",
    typeDefs.replace("type Query {", 'type Query @aws_auth(cognito_groups: ["a"]) {'),
  ],
  ["introspection", JSON.stringify(introspection)],
  ["introspection in its data wrapper, in UTF-16", utf16(JSON.stringify({ data: introspection }, null, 2))],
])("a schema saved with %s gives the same module", async (_, content) =>
  expect(await generate(file(content))).toBe(reference),
);

test("a Yoga server gives the same module, and gets the headers", async () => {
  const { url, requests } = await serveYoga();
  expect(await generate(url, "--header", "Authorization: Bearer a:b", "--header", "X-Team: 1")).toBe(
    reference,
  );
  expect(requests[0].headers).toMatchObject({ authorization: "Bearer a:b", "x-team": "1" });
});

test("a server that refuses the newest introspection is asked for less", async () => {
  const yoga = createYoga({ schema });
  const { url } = await serve((request, response, count) =>
    count < 3 ? reply(response, 400, { errors: [{ message: "Unknown." }] }) : yoga(request, response),
  );
  expect(await generate(url)).toContain("export const { gqlQuery");
});

test("AppSync's scalars need no declaration, and --scalar maps any custom one", async () => {
  const text = await generate(
    file("scalar Money\ntype Query { at: AWSDateTime, ts: AWSTimestamp, cost: Money }"),
    "--scalar",
    "Money={ cents: number }",
  );
  expect(text).toContain(
    "export interface Scalars {\n  AWSDateTime: string;\n  AWSTimestamp: number;\n  Money: { cents: number };\n}",
  );
});

test.each([
  ["string", true, []],
  ["string[]", false, []],
  ["Dtae", false, [{ at: "Dtae" }]],
])(
  "with --scalar Day=%s, it is %s that the compiler may pass over the module",
  async (type, isUnchecked, problems) => {
    const text = await generate(file("scalar Day type Query { today: Day }"), "--scalar", `Day=${type}`);
    expect(text.includes("\n// @ts-nocheck\n")).toBe(isUnchecked);
    const out = file(text, "ts");
    expect(problemsIn(languageService([out]), out)).toMatchObject(problems);
  },
);

test.each([
  ["Day=Date", true],
  ["Day=bigint | null", true],
  ["Day={ at: Date }", true],
  ['Day=import("@js-temporal/polyfill").Temporal.PlainDate', true],
  ['Day={ Date: string; URL?: "Map" }', false],
  ["Upload=Buffer", false],
])(
  "with --scalar %s, it is %s that generate warns of a type that JSON cannot carry",
  async (flag, isWarned) => {
    const source = file("scalar Day scalar Upload type Query { today(file: Upload): Day }");
    expect(await cli("generate", source, "--scalar", flag, "--out", file("", "ts"))).toMatchObject({
      status: 0,
      stderr: isWarned
        ? expect.stringMatching(/^gql-braid: warning: --scalar Day: JSON cannot carry .*--scalars.*\n$/)
        : "",
    });
  },
);

test.each([
  ["ts", "js"],
  ["tsx", "js"],
  ["js", "js"],
  ["mts", "mjs"],
])(
  "--scalars imports a .%s file by a relative path to its .%s, and does not run it",
  async (given, compiled) => {
    const scalars = file("throw new Error();", given);
    const name = basename(scalars, `.${given}`);
    expect(await generate(file(typeDefs), "--scalars", relative(".", scalars))).toContain(
      `import scalars from "../${name}.${compiled}";`,
    );
  },
);

test("--check counts --scalars, also against a module of an earlier format", async () => {
  const source = "test/schema/stored/schema.graphql";
  const [scalars, other] = [file("export default {};", "ts"), file("export default {};", "ts")];
  const [out, old] = [file("", "ts"), file(readFileSync("test/schema/stored/format-3.ts"), "ts")];
  await cli("generate", source, "--scalars", scalars, "--out", out);
  expect(readFileSync(out, "utf8")).toContain(`from "./${basename(scalars, ".ts")}.js"`);
  const statusOf = async (...flags) => (await cli("generate", source, "--check", ...flags)).status;
  expect(await statusOf("--scalars", scalars, "--out", out)).toBe(0);
  expect(await statusOf("--scalars", other, "--out", out)).toBe(1);
  expect(await statusOf("--out", out)).toBe(1);
  expect(await statusOf("--scalars", scalars, "--out", old)).toBe(1);
});

test("--out may not overwrite the file of --scalars", async () => {
  const scalars = file("kept", "ts");
  expect(await cli("generate", file(typeDefs), "--scalars", scalars, "--out", scalars)).toMatchObject({
    status: 1,
  });
  expect(readFileSync(scalars, "utf8")).toBe("kept");
});

test("defaults, deprecation and the order of enum values are the same from SDL and from introspection", async () => {
  const sdl = `enum E { B A @deprecated } input O { z: Int = 1, e: E, list: [E] }
    type Query { a(o: O = { list: B, e: A }, n: Int = 24, s: String = "x"): Int @deprecated }`;
  const text = await generate(file(sdl));
  expect(text).toContain('defaults: {"Query.a":{"n":"24","o":"{e: A, list: [B], z: 1}"}}');
  expect(await generate(file(JSON.stringify(introspectionFromSchema(buildSchema(sdl)))))).toBe(text);
});

test("a default that holds an object of a custom scalar is kept as it is written", async () =>
  expect(
    await generate(file("scalar JSON input O { j: JSON } type Query { a(o: O = { j: { b: 1 } }): Int }")),
  ).toContain('{"o":"{j: {b: 1}}"}'));

test("descriptions and deprecations become comments that they cannot leave", async () => {
  const attack = JSON.stringify("*/ throw 1; /*\u2028@ts-nocheck **/ *\n/");
  const out = file(
    await generate(
      file(
        `${attack} enum E { ${attack} A @deprecated(reason: ${attack}) } ${attack} type Query { ${attack} a(${attack} b: E): Int @deprecated(reason: ${attack}) }`,
      ),
    ),
    "ts",
  );
  const { gqlQuery, gqlMutation } = await import(out);
  expect(gqlQuery("a").query).toBe("query { a }");
  expectRefusal(() => gqlMutation("a"), "UNKNOWN_TYPE", "", /no mutation type/);
  expect(reference).toContain("/** Shown on the cover. Beware of *\\/ and \\@tags. */");
  expect(reference).toContain("/** @deprecated Use id. */");
});

test("--check passes on a current file, even with CRLF, and fails on a stale or missing one", async () => {
  const source = file(typeDefs);
  expect(
    (await cli("generate", source, "--check", "--out", file(reference.replaceAll("\n", "\r\n"), "ts")))
      .status,
  ).toBe(0);
  await expectFailure([source, "--check"], /stale/);
  expect(await cli("generate", source, "--check", "--out", `${folder}/none.ts`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("missing"),
  });
  expect(readdirSync(folder)).not.toContain("none.ts");
});

test.each([1, 2, 3, 4])("--check judges a stored module of format %i by its schema alone", async (format) => {
  const source = "test/schema/stored/schema.graphql";
  const out = file(readFileSync(`test/schema/stored/format-${format}.ts`), "ts");
  expect(await cli("generate", source, "--check", "--out", out)).toMatchObject({ status: 0, stderr: "" });
  expect(
    await cli("generate", source, file("extend type Book { pages: Int }"), "--check", "--out", out),
  ).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("stale"),
  });
  await cli("generate", source, "--out", out);
  expect(readFileSync(out, "utf8")).toContain("format: 4,");
});

test("a stored module with --scalars passes --check, and still serializes and decodes", async () => {
  const stored = "test/schema/stored";
  const flags = ["--scalars", `${stored}/scalars.ts`, "--out", `${stored}/format-4-scalars.ts`];
  expect(await cli("generate", `${stored}/schema.graphql`, "--check", ...flags)).toMatchObject({
    status: 0,
    stderr: "",
  });
  const module = await import("../schema/stored/format-4-scalars.js");
  const payload = module.gqlQuery({ operation: "echo", variables: { value: [1] } });
  expect(payload.variables).toEqual({ value: "[1]" });
  expect(decode(module, payload, { echo: "[2]" })).toEqual({ echo: [2] });
});

test("--help lists every option", async () => {
  const { status, stdout } = await cli("--help");
  expect(status).toBe(0);
  for (const option of ["--out", "--header", "--scalar", "--scalars", "--check"])
    expect(stdout).toContain(option);
});

test.each([
  ["a missing file", [`${folder}/none.graphql`], /no such file/],
  ["a folder with no schema", [scratch("cli-empty")], /holds no .graphql/],
  ["a glob with no match", [`${folder}/*.none`], /no file matches/],
  ["an empty file", [file("")], /empty/],
  ["a syntax error", [file("type Query {\n  a Int\n}")], /:2:5 is not a valid schema: Syntax Error/],
  ["an unknown type", [file("type Query { a: Nope }")], /Unknown type "Nope"/],
  ["a field declared twice", [file("type Query { a: Int, a: ID }")], /only be defined once/],
  [
    "an input as a result",
    [file("input A { a: Int } type Query { a: A }")],
    /Query.a must be an output type/,
  ],
  ["one name for two kinds", [file("type Query { a: Int }"), file("enum Query { A }")], /:1:1 .*two kinds/],
  ["an Amplify model", [file("type Todo @model { id: ID! }")], /Amplify.*build\/schema.graphql/],
  [
    "a legacy code page",
    [file(Buffer.from('"caf\xe9" type Query { a: Int }', "latin1"))],
    /Save it as UTF-8/,
  ],
  ["other JSON", [file("{}", "json")], /no __schema/],
  ["cut-off JSON", [file('{"data":', "json")], /JSON/],
  ["an unknown scalar", [file(typeDefs), "--scalar", "Nope=string"], /no custom scalar/],
  ["a malformed flag", [file(typeDefs), "--scalar", "JSON"], /Name=type/],
  [
    "a missing file of scalars",
    [file(typeDefs), "--scalars", "none.ts"],
    /--scalars none.ts: there is no such file/,
  ],
  ["a folder as the file of scalars", [file(typeDefs), "--scalars", folder], /no such file/],
  [
    "a file of scalars that is no module",
    [file(typeDefs), "--scalars", file("{}", "json")],
    /TypeScript or JavaScript/,
  ],
  ["an unknown flag", [file(typeDefs), "--nope"], /--nope/],
  ["no schema", [], /--help/],
])(
  "%s gets a one-line cause, and the output stays whole",
  async (_, args, cause) => void (await expectFailure(args, cause)),
);

test("disabled introspection and a 401 each get a one-line cause", async () => {
  const closed = await serveYoga([
    { onValidate: ({ addValidationRule }) => addValidationRule(NoSchemaIntrospectionCustomRule) },
  ]);
  await expectFailure([closed.url], /refused introspection/);
  const locked = await serve((_, response) => reply(response, 401, "no"));
  expect(
    await expectFailure([`${locked.url}?key=s3cr3t`, "--header", "Authorization: s3cr3t"], /401.*--header/),
  ).not.toContain("s3cr3t");
});

test.each([
  ["GitHub's quota", hosted.gitHubQuota(2e9), /rate limit.*Try again in \d+ s/],
  ["Linear's rate limit", hosted.linear(), /rate limit.*Try again later/],
  ["an expired token", hosted.hasuraExpired(), /JWTExpired.*--header/],
  ["Shopify's limit on cost", hosted.shopifyCost(), /too large/],
  ["a bad token", [401, { errors: "bad token" }], /bad token.*--header/],
  [
    "a redirect",
    [400, { errors: [{ message: "Must provide a query." }] }, { redirect: 301 }],
    /redirected to .*301/,
  ],
])("a server that answers with %s gets a one-line cause, and is asked once", async (_, answer, cause) => {
  const { url, requests } = await serve((request, response) =>
    answer[2]?.redirect && request.method === "POST"
      ? reply(response, 301, "", { location: "/graphql/" })
      : reply(response, ...answer),
  );
  expect(await expectFailure([url], cause)).not.toContain("disabled");
  expect(requests.filter(({ method }) => method === "POST")).toHaveLength(1);
});

test("a missing graphql package gets a one-line cause", async () => {
  const bare = await mkdtemp(join(tmpdir(), "gql-braid-"));
  onTestFinished(() => rm(bare, { recursive: true }));
  cpSync("dist/cli", bare, { recursive: true });
  writeFileSync(join(bare, "package.json"), '{"type": "module"}');
  const { status, stderr } = await node(
    join(bare, "main.js"),
    "generate",
    file(typeDefs),
    "--out",
    join(bare, "out.ts"),
  );
  expect({ status, stderr }).toEqual({
    status: 1,
    stderr: 'gql-braid: generate needs the graphql package. Run "npm install --save-dev graphql@16".\n',
  });
});
