import {
  buildASTSchema,
  buildClientSchema,
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  type IntrospectionQuery,
  Kind,
  parse,
  specifiedDirectives,
  validateSchema,
  visit,
} from "graphql";
import { isObject } from "../values/objects.js";
import { readText } from "./files.js";
import { introspect } from "./introspect.js";
import { messageOf } from "./message.js";
import { APPSYNC_SCALARS } from "./scalars.js";

/** Servers such as AppSync supply directives and scalars that their schema files use without declaring. */
function completed(document: DocumentNode): DocumentNode {
  const directives = new Set(specifiedDirectives.map(({ name }) => name));
  const types = new Set<string>();
  for (const definition of document.definitions) {
    if (definition.kind === Kind.DIRECTIVE_DEFINITION) directives.add(definition.name.value);
    else if ("name" in definition && definition.name) types.add(definition.name.value);
  }
  const missing = new Set<string>();
  const { definitions } = visit(document, {
    Directive: ({ name }) => (directives.has(name.value) ? undefined : null),
    NamedType({ name }) {
      if (APPSYNC_SCALARS.has(name.value) && !types.has(name.value)) missing.add(name.value);
    },
  });
  const scalars = [...missing].flatMap((name) => parse(`scalar ${name}`).definitions);
  return { kind: Kind.DOCUMENT, definitions: [...definitions, ...scalars] };
}

function fromIntrospection(json: unknown): GraphQLSchema {
  const data = isObject(json) && isObject(json.data) ? json.data : json;
  if (!isObject(data) || !isObject(data.__schema))
    throw new Error("it has no __schema, so it is not an introspection result.");
  return buildClientSchema(data as unknown as IntrospectionQuery);
}

function fromText(text: string): GraphQLSchema {
  if (!text.trim()) throw new Error("it is empty.");
  return /^\s*[{[]/.test(text) ? fromIntrospection(JSON.parse(text)) : buildASTSchema(completed(parse(text)));
}

/** Reads a schema from SDL, from an introspection result, or from a server. */
export async function readSchema(source: string, headers: readonly string[][]): Promise<GraphQLSchema> {
  const isUrl = /^https?:\/\//i.test(source);
  if (!isUrl && headers.length) throw new Error("--header goes with a URL, and this schema is a file.");
  const input = isUrl ? await introspect(source, headers) : readText(source);
  if (input === undefined) throw new Error(`cannot read ${source}: there is no such file.`);
  try {
    const schema = typeof input === "string" ? fromText(input) : fromIntrospection(input);
    const [problem] = validateSchema(schema);
    if (problem) throw problem;
    return schema;
  } catch (error) {
    const at = error instanceof GraphQLError ? error.locations?.[0] : undefined;
    const name = isUrl ? "the server's answer" : source + (at ? `:${at.line}:${at.column}` : "");
    throw new Error(`${name} is not a valid schema: ${messageOf(error).split("\n")[0]}`);
  }
}
