// Times the built package beside its peers, after checking that each builds the query that was asked for.
import { isDeepStrictEqual } from "node:util";
import { gqlPrepare, gqlQuery, type Payload, param } from "gql-braid";
import {
  type FieldNode,
  getOperationAST,
  parse,
  print,
  type SelectionSetNode,
  type VariableNode,
} from "graphql";
import { type Form, libraries, prepareNamed } from "./forms.mjs";
import { compareWithGenql, generatedBuilders } from "./generated.mjs";
import { compare, consume, duration, header, row } from "./measure.mjs";
import { type Field, type Node, page, workloads } from "./workloads.mjs";

const INPUTS = 16;

type Built = { query: string; variables: Record<string, unknown> };
type Way = (input: Form, seed: number) => Built;

const wanted = (nodes: readonly Node[]): unknown[] =>
  nodes.map((node) =>
    typeof node === "string"
      ? [node, [], []]
      : [node.name, node.variables.map((v) => [v.argument, v.type, v.value]), wanted(node.fields)],
  );

function isRight({ query, variables }: Built, roots: Field[]): boolean {
  const operation = getOperationAST(parse(query));
  const types = new Map(operation?.variableDefinitions?.map((v) => [v.variable.name.value, print(v.type)]));
  const asked = (set: SelectionSetNode | undefined): unknown[] =>
    ((set?.selections ?? []) as FieldNode[]).map((field) => [
      field.name.value,
      field.arguments?.map(({ name, value }) => {
        const variable = (value as VariableNode).name.value;
        return [name.value, types.get(variable), variables[variable]];
      }),
      asked(field.selectionSet),
    ]);
  return isDeepStrictEqual(asked(operation?.selectionSet), wanted(roots));
}

header("Workload", ...Object.keys(libraries), "Against the fastest peer", "Against gql-query-builder");
for (const [title, { roots, apart = roots, isNamed }] of Object.entries(workloads)) {
  const contenders: Record<string, () => void> = {};
  for (const [name, library] of Object.entries(libraries)) {
    const isOurs = name === "gql-braid";
    const make = isOurs ? roots : apart;
    const { prepare, build } = isOurs && isNamed ? { ...library, prepare: prepareNamed } : library;
    if (!isRight(build(prepare(make(1))), make(1))) continue;
    const inputs = Array.from({ length: INPUTS }, (_, seed) => prepare(make(seed)));
    let next = 0;
    contenders[name] = () => consume(build(inputs[next++ % INPUTS]).query);
  }
  if (!contenders["gql-braid"]) throw new Error(`gql-braid built "${title}" wrongly.`);
  const times = await compare(contenders);
  const { "gql-braid": ours, ...peers } = times;
  const ratio = (time: number): string =>
    Number.isFinite(time) ? `${(time / ours).toFixed(2)}×` : "none is right";
  const cells = Object.keys(libraries).map((name) => (times[name] ? duration(times[name]) : "wrong result"));
  row(title, ...cells, ratio(Math.min(...Object.values(peers))), ratio(peers["gql-query-builder"]));
}

/** Times other ways to make the page beside the plain builder. No peer does the same work, so they stand apart. */
async function compareWithPlain(ways: Record<string, Way>): Promise<void> {
  const { prepare, build } = libraries["gql-braid"];
  const inputs = Array.from({ length: INPUTS }, (_, seed) => prepare(page(seed)));
  header("The page", "Time", "Against the plain builder");
  for (const [title, make] of Object.entries(ways)) {
    if (!isRight(make(inputs[1], 1), page(1))) throw new Error(`"${title}" built the page wrongly.`);
    let next = 0;
    const timed = (run: Way) => (): void => consume(run(inputs[next % INPUTS], next++ % INPUTS).query);
    const { plain, other } = await compare({ plain: timed(build), other: timed(make) });
    row(title, duration(other), `${(plain / other).toFixed(2)}×`);
  }
}

/** The direct path gives up at once on a config with `variables`, so this times the pipeline alone. */
const PIPELINE_ALONE = { variables: {} };

/** Times what a try at the direct path costs a call that turns out not to be plain. */
async function compareWithPipeline(changes: Record<string, (page: Form) => Form>): Promise<void> {
  header("The page, with", "Time", "The pipeline alone", "Ratio");
  for (const [title, change] of Object.entries(changes)) {
    const inputs = Array.from({ length: INPUTS }, (_, seed) => change(pageOptions(seed)));
    let next = 0;
    const { tried, alone } = await compare({
      tried: () => consume(gqlQuery(inputs[next++ % INPUTS]).query),
      alone: () => consume(gqlQuery(inputs[next++ % INPUTS], PIPELINE_ALONE).query),
    });
    row(title, duration(tried), duration(alone), (tried / alone).toFixed(2));
  }
}

const generated = await generatedBuilders();

/** The same options with a param in place of each value. */
function withParams(entry: Form): Form {
  if (typeof entry === "string") return entry;
  if (!entry.operation)
    return Object.fromEntries(
      Object.entries<Form[]>(entry).map(([key, fields]) => [key, fields.map(withParams)]),
    );
  const typeOf = (value: Form): string =>
    value.type ? `${value.type}!` : typeof value === "number" ? "Int" : "String";
  const variables = Object.entries(entry.variables).map(([name, value]) => [name, param(typeOf(value))]);
  return { ...entry, variables: Object.fromEntries(variables), fields: entry.fields.map(withParams) };
}

const pageOptions = (seed: number): Form => libraries["gql-braid"].prepare(page(seed));
const prepared = gqlPrepare<Payload<object, Built["variables"]>>(gqlQuery(withParams(pageOptions(0))));
const values = Array.from({ length: INPUTS }, (_, seed) => gqlQuery(pageOptions(seed)).variables);
await compareWithPlain({
  "a generated builder": (input) => generated.gqlQuery(input),
  "a prepared operation": (_, seed) => prepared(values[seed]),
});

await compareWithGenql(isRight);

await compareWithPipeline({
  "`args` at its root": (root) => ({ ...root, args: { open: true } }),
  "text as its first field": (root) => ({ ...root, fields: ["address { city }", ...root.fields] }),
  "text as its last field": (root) => ({ ...root, fields: [...root.fields, "address { city }"] }),
});
