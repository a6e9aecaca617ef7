// Builds a graphql-js schema from the command's sources, and refuses a schema that cannot be given TypeScript
// types.
import {
  buildASTSchema,
  buildClientSchema,
  GraphQLError,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
  getLocation,
  isInputObjectType,
  isInputType,
  isIntrospectionType,
  isObjectType,
  isOutputType,
  isUnionType,
  validateSchema,
} from "graphql";
import { createClient } from "../client/client.js";
import { introspectWith } from "../client/introspection/introspect.js";
import type { Introspection } from "../schema/introspection.js";
import { byName } from "../schema/lookup.js";
import { isObject } from "../values/objects.js";
import { messageOf } from "./files.js";
import { moderniseIntrospection } from "./legacy.js";
import { joinSdl } from "./sdl.js";
import { readSources, type SourceFile } from "./sources.js";

interface ReadSchema {
  readonly schema: GraphQLSchema;
  /** What does not prevent generating a module, such as some violations of the spec. */
  readonly warnings: readonly string[];
}

/** The schema's types, sorted by name, without introspection types such as `__Schema`. */
export function namedTypesOf(schema: GraphQLSchema): GraphQLNamedType[] {
  return byName(Object.values(schema.getTypeMap()).filter((type) => !isIntrospectionType(type)));
}

const CREDENTIALS = 'with --header "Authorization: …"';

/** Asks the server at `url` for its schema. Error messages name only the host, since a URL may hold a token. */
async function introspectUrl(url: string, headers: readonly string[][]): Promise<Introspection> {
  if (!URL.canParse(url)) throw new Error("the URL is not valid.");
  const { host, username, password } = new URL(url);
  if (username || password) throw new Error(`credentials cannot go in the URL. Pass them ${CREDENTIALS}.`);
  const wording = { server: host, credentials: CREDENTIALS, substitute: "a schema file" };
  return introspectWith(wording, createClient({ url, headers, timeout: 60_000 }));
}

function fromIntrospection(json: unknown): GraphQLSchema {
  const data = isObject(json) && isObject(json.data) ? json.data : json;
  if (!isObject(data) || !isObject(data.__schema))
    throw new Error("it has no __schema, so it is not an introspection result.");
  return buildClientSchema(moderniseIntrospection(data.__schema));
}

function fromFiles(files: readonly SourceFile[], warnings: string[]): GraphQLSchema {
  const json = files.find(({ text }) => /^\s*(\{\s*["}]|\[)/.test(text));
  if (json && files.length > 1)
    throw new Error(`${json.name} is JSON, which cannot be joined with other files.`);
  return json
    ? fromIntrospection(JSON.parse(json.text))
    : buildASTSchema(joinSdl(files, warnings), { assumeValidSDL: true });
}

function refuseUnless(
  isRight: (type: GraphQLType) => boolean,
  what: string,
  wanted: string,
  type: GraphQLType,
): void {
  if (!isRight(type)) throw new Error(`${what} must be ${wanted}, and ${type} is not.`);
}

/** Refuses an input type where an output type belongs, the reverse, and a union member that is not an object type. */
function checkTypePositions(type: GraphQLNamedType): void {
  if (isUnionType(type))
    for (const member of type.getTypes())
      refuseUnless(isObjectType, `a member of ${type}`, "an object type", member);
  if (!("getFields" in type)) return;
  for (const field of Object.values(type.getFields())) {
    const name = `${type}.${field.name}`;
    if (isInputObjectType(type)) refuseUnless(isInputType, name, "an input type", field.type);
    else refuseUnless(isOutputType, name, "an output type", field.type);
    for (const argument of field.args ?? [])
      refuseUnless(isInputType, `${name}(${argument.name}:)`, "an input type", argument.type);
  }
}

/** `file:line:column`, if the error knows it. */
function whereIs(error: unknown): string | undefined {
  if (!(error instanceof GraphQLError)) return undefined;
  const node = error.nodes?.[0]?.loc;
  const [source, position] = node ? [node.source, node.start] : [error.source, error.positions?.[0]];
  if (!source || position === undefined) return undefined;
  const { line, column } = getLocation(source, position);
  return `${source.name}:${line}:${column}`;
}

/** Reads a schema from SDL files, from an introspection result, or from a server. */
export async function readSchema(
  sources: readonly string[],
  headers: readonly string[][],
): Promise<ReadSchema> {
  const url = sources.find((source) => /^https?:\/\//i.test(source));
  if (url && sources.length > 1) throw new Error("a URL gives the whole schema, so it goes alone.");
  if (!url && headers.length) throw new Error("--header goes with a URL, and this schema is a file.");
  const [answer, files] = url
    ? [await introspectUrl(url, headers), []]
    : [undefined, await readSources(sources)];
  try {
    const warnings: string[] = [];
    const schema = url ? fromIntrospection(answer) : fromFiles(files, warnings);
    namedTypesOf(schema).forEach(checkTypePositions);
    for (const root of [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()])
      if (root) refuseUnless(isObjectType, "a root", "an object type", root);
    for (const error of validateSchema(schema))
      warnings.push([whereIs(error), error.message].filter(Boolean).join(": "));
    return { schema, warnings };
  } catch (error) {
    const name =
      whereIs(error) ?? (url ? "the server's answer" : files.length > 1 ? sources.join(" ") : files[0].name);
    throw new Error(`${name} is not a valid schema: ${messageOf(error).split("\n")[0]}`);
  }
}
