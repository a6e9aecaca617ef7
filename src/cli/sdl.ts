// Joins SDL files into one document, as the servers and gateways that run them do.
import {
  type ASTNode,
  type DefinitionNode,
  type DocumentNode,
  GraphQLError,
  isExecutableDefinitionNode,
  Kind,
  parse,
  print,
  visit,
} from "graphql";
import { EXECUTABLE_LOCATION } from "../schema/format.js";
import { BUILT_IN_SCALARS } from "../schema/lookup.js";
import type { Any } from "../types/payload.js";
import { moderniseSdl } from "./legacy.js";
import { APPSYNC_SCALARS } from "./scalars.js";
import type { SourceFile } from "./sources.js";

/** The lists that an extension, or a second definition, adds to. */
const MEMBERS = ["fields", "values", "types", "interfaces", "operationTypes"] as const;
/** The directives in SDL that affect a generated module. Uses of any other directive are removed. */
const KEPT_DIRECTIVES: readonly string[] = ["deprecated", "oneOf"];
const INACCESSIBLE = `a router refuses what is marked @inaccessible, and "*" selects it. Generate from the router's URL instead.`;

/**
 * An error that points at `node`. The node is assigned afterwards, as the constructors of graphql 15 and 17
 * differ.
 */
function errorAt(node: ASTNode, message: string): GraphQLError {
  return Object.assign(new GraphQLError(message), { nodes: [node] });
}

/** A member's type and arguments as text, for comparing two definitions of that member. */
function signatureOf(member: Any): string {
  const args = member.arguments
    ?.map((argument: Any) => `${argument.name.value}: ${print(argument.type)}`)
    .sort();
  return member.type ? `${print(member.type)} ${args ?? ""}` : "";
}

/** Appends `added` to `members`. A repeated member is skipped if its signature is the same, and refused otherwise. */
function addMembers(owner: string, members: Any[], added: readonly Any[]): void {
  const nameOf = (member: Any): string => member.name?.value ?? member.operation;
  const byName = new Map(members.map((member) => [nameOf(member), member]));
  for (const member of added) {
    const earlier = byName.get(nameOf(member));
    if (!earlier) members.push(member);
    else if (signatureOf(earlier) !== signatureOf(member))
      throw errorAt(
        member,
        `"${owner}.${nameOf(member)}" can only be defined once, or the same way each time.`,
      );
    byName.set(nameOf(member), earlier ?? member);
  }
}

/**
 * Merges all definitions and extensions of a name into one definition. `extend type A` with no `type A`, as in a
 * federation subgraph, becomes the definition.
 */
function mergeDefinitions(definitions: readonly DefinitionNode[]): DefinitionNode[] {
  const byName = new Map<string, Any>();
  for (const definition of definitions as Any[]) {
    const kind = definition.kind.replace("Extension", "Definition");
    const name =
      kind === Kind.DIRECTIVE_DEFINITION
        ? `@${definition.name.value}`
        : (definition.name?.value ?? "the schema");
    const whole = byName.get(name) ?? {
      ...definition,
      kind,
      directives: [],
      ...Object.fromEntries(MEMBERS.map((key) => [key, []])),
    };
    if (whole.kind !== kind) throw errorAt(definition, `"${name}" is defined as two kinds of type.`);
    whole.description ??= definition.description;
    // A directive may come many times with other arguments, as federation's `@key` and `@link` do.
    whole.directives.push(...(definition.directives ?? []));
    for (const key of MEMBERS) addMembers(name, whole[key], definition[key] ?? []);
    byName.set(name, whole);
  }
  const all = [...byName.values()];
  // With no `schema { … }`, `extend schema` must stay an extension, so that `Query` and `Mutation` remain roots.
  const isDefined = definitions.some(({ kind }) => kind === Kind.SCHEMA_DEFINITION);
  return all.map((each) =>
    each.kind === Kind.SCHEMA_DEFINITION && !isDefined ? { ...each, kind: Kind.SCHEMA_EXTENSION } : each,
  );
}

/** Refuses an undeclared `@model`. Such a file is the input of AWS Amplify, and not the schema that the API serves. */
function refuseAmplifyModels(definitions: readonly DefinitionNode[]): void {
  if (definitions.some((each) => each.kind === Kind.DIRECTIVE_DEFINITION && each.name.value === "model"))
    return;
  const model = definitions
    .flatMap((each) => each.directives ?? [])
    .find(({ name }) => name.value === "model");
  if (!model) return;
  const instead = "amplify/backend/api/<name>/build/schema.graphql, or the API's URL";
  throw errorAt(model, `@model is for Amplify, which makes the real schema from this file. Use ${instead}.`);
}

/** Whether anything is marked with federation's `@inaccessible`: by that name, with a namespace, or renamed. */
function marksInaccessible(definitions: readonly DefinitionNode[]): boolean {
  const used: string[] = [];
  const aliases: string[] = [];
  /** A subgraph imports `{ name: "@inaccessible", as: "@x" }`. A supergraph links `url: "…/inaccessible/v0.2", as: "x"`. */
  function noteAlias(pairs: readonly Any[] = []): void {
    const alias = pairs.find(({ name }) => name.value === "as")?.value.value;
    const isForIt = pairs.some(({ value }) => /[@/]inaccessible\b/.test(value.value));
    if (alias && isForIt) aliases.push(alias, `@${alias}`);
  }
  visit({ kind: Kind.DOCUMENT, definitions } as DocumentNode, {
    ObjectValue: ({ fields }) => noteAlias(fields),
    Directive({ name, arguments: args }) {
      used.push(`@${name.value}`);
      noteAlias(args);
    },
  });
  return used.some((name) => /(@|__)inaccessible$/.test(name) || aliases.includes(name));
}

/** The files as one document. `warnings` gains a line if that is not the schema that clients see. */
export function joinSdl(files: readonly SourceFile[], warnings: string[]): DocumentNode {
  const sources = files.map(({ name, text }) => moderniseSdl(name, text));
  // A folder may hold operations, or a file of comments alone, beside the schema.
  const all = sources
    .filter(({ body }) => /^\s*[^\s#]/m.test(body))
    .flatMap((source) => parse(source).definitions)
    .filter((definition) => !isExecutableDefinitionNode(definition));
  if (!all.length) throw new Error("it is empty of types.");
  refuseAmplifyModels(all);
  if (marksInaccessible(all)) warnings.push(INACCESSIBLE);
  // Directives that no query can use are dropped, since their definitions often name types that the files lack.
  const wanted = all.filter(
    (each) =>
      each.kind !== Kind.DIRECTIVE_DEFINITION ||
      each.locations.some(({ value }) => EXECUTABLE_LOCATION.test(value)),
  );
  const definitions = mergeDefinitions(wanted);

  const types = new Set(definitions.map((each) => ("name" in each ? each.name?.value : undefined)));
  const usedAppSyncScalars = new Set<string>();
  const document = visit({ kind: Kind.DOCUMENT, definitions } as DocumentNode, {
    Directive: ({ name }) => (KEPT_DIRECTIVES.includes(name.value) ? undefined : null),
    NamedType({ name }) {
      if (types.has(name.value) || BUILT_IN_SCALARS.includes(name.value) || name.value.startsWith("__"))
        return;
      if (!APPSYNC_SCALARS.has(name.value)) throw errorAt(name, `Unknown type "${name.value}".`);
      usedAppSyncScalars.add(name.value);
    },
  });
  const scalars = [...usedAppSyncScalars].flatMap((name) => parse(`scalar ${name}`).definitions);
  return { ...document, definitions: [...document.definitions, ...scalars] };
}
