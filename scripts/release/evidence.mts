// The evidence that excuses a difference from the release: each case shows that the release was wrong.
import { isDeepStrictEqual } from "node:util";
import type { GqlBuildError, Payload } from "gql-braid";
import {
  type GraphQLSchema,
  getOperationAST,
  type NameNode,
  type OperationDefinitionNode,
  OverlappingFieldsCanBeMergedRule,
  parse,
  validate,
} from "graphql";
import { assertFaithful, keysByRoot, problemsOf } from "../../test/support/merged.mjs";

/** What a call returned, or the error with which it refused. Converters and adapters return no `query`. */
export interface Outcome {
  readonly payload?: Payload;
  readonly error?: GqlBuildError;
}

export interface Evidence {
  readonly schema: GraphQLSchema;
  /** Each root built alone by one of the two versions; `undefined` where that is refused. */
  readonly lone?: (version: "before" | "after") => (Payload | undefined)[];
  /** What the release makes of the same input with no adapter. */
  readonly built?: () => Payload | undefined;
}

function succeeds(check: () => void): boolean {
  try {
    check();
    return true;
  } catch {
    return false;
  }
}

/** Whether two variables of one name hold equal data that must not be one variable, which the release made them. */
function hasTwins({ query, variables }: Payload): boolean {
  const entries = Object.entries(JSON.parse(JSON.stringify(variables))).map(([name, sent]) => ({
    stem: name.replace(/(_\d+)+$/, ""),
    text: JSON.stringify(sent),
    data: variables[name] instanceof Date ? +variables[name] : sent,
    isWritten: typeof sent === "object" && !!sent && query.startsWith("mutation"),
  }));
  return entries.some((a, index) =>
    entries
      .slice(index + 1)
      .some(
        (b) => a.stem === b.stem && isDeepStrictEqual(a.data, b.data) && (a.text !== b.text || a.isWritten),
      ),
  );
}

/** The operation with its fragments spelt out, and each variable replaced by its declaration and its value. */
function unfold({ query, variables }: Payload): unknown {
  const document = parse(query, { noLocation: true });
  const operation = getOperationAST(document) as OperationDefinitionNode;
  const definitions = [...document.definitions, ...(operation.variableDefinitions ?? [])];
  function copy(node: unknown): unknown {
    if (Array.isArray(node)) return node.map(copy);
    if (typeof node !== "object" || !node) return node;
    const {
      kind,
      name,
      variableDefinitions: _,
      ...rest
    } = node as Record<string, unknown> & { name?: NameNode };
    const parts = Object.entries(rest).map(([key, part]) => [key, copy(part)]);
    const meant = definitions.find((each) =>
      each.kind === "VariableDefinition"
        ? kind === "Variable" && each.variable.name.value === name?.value
        : kind === "FragmentSpread" && each.kind === "FragmentDefinition" && each.name.value === name?.value,
    );
    if (!meant) return [kind, name, parts];
    const value = kind === "Variable" ? variables[`${name?.value}`] : undefined;
    return [
      parts,
      copy({ ...meant, name: undefined, variable: undefined }),
      value instanceof Date ? +value : value,
    ];
  }
  return copy(operation);
}

/** Whether the two say the same to the letter, but for which of some equal values are one variable. */
function onlyPartsTwins(before: Payload, after: Payload): boolean {
  const countOf = ({ variables }: Payload): number => Object.keys(variables).length;
  return (
    hasTwins(after) && countOf(after) > countOf(before) && isDeepStrictEqual(unfold(before), unfold(after))
  );
}

/** The release met mistakes in the order of the input, and a generated builder met the schema's first. */
function stageOf({ code, message }: GqlBuildError): number {
  if (/^(INVALID_(INPUT|NAME)|SYNTAX_ERROR)$/.test(code)) return 0;
  if (code === "UNKNOWN_VARIABLE") return /ambiguous/.test(message) ? 3 : 1;
  return code === "FIELD_CONFLICT" || code === "DUPLICATE_NAME" ? 3 : 2;
}

/** This needs no types, so it can judge a payload with fields that the schema lacks. */
export function conflictsIn(schema: GraphQLSchema, { query }: Payload): string[] {
  return validate(schema, parse(query), [OverlappingFieldsCanBeMergedRule]).map(({ message }) => message);
}

function excuseRefusal(error: GqlBuildError, after: Outcome, { schema }: Evidence): string | undefined {
  if (after.error) {
    const sentenceOf = ({ message }: Error): string => message.replace(/^.*?: (?=\D)/, "");
    const isAnother = sentenceOf(after.error) !== sentenceOf(error) || error.code === "FIELD_CONFLICT";
    return isAnother && stageOf(after.error) <= stageOf(error)
      ? "of several mistakes, another is met first"
      : undefined;
  }
  if (!after.payload?.query) return "malformed input is left to an adapter";
  const key = /"(\w+)"/.exec(error.message.replace(/^.*: /, ""))?.[1];
  if (
    error.code === "FIELD_CONFLICT" &&
    !conflictsIn(schema, after.payload).some((each) => each.startsWith(`Fields "${key}"`))
  )
    return "root fields in different fragments were refused, and get aliases";
  if (error.code === "UNKNOWN_VARIABLE" && /ambiguous/.test(error.message))
    return "a root's own variable was called ambiguous";
  const isAboutText =
    /^(UNKNOWN_ARGUMENT|DUPLICATE_NAME)$/.test(error.code) && /variables(\.\w+)?$/.test(error.path);
  return isAboutText && !problemsOf(schema, after.payload).length
    ? "a variable for text was taken for an argument"
    : undefined;
}

function excusePayload(
  before: Payload,
  after: Payload | undefined,
  { schema, lone, built }: Evidence,
): string | undefined {
  const isValid = (each: Payload | undefined): each is Payload =>
    !!each?.query && !problemsOf(schema, each).length;
  if (!before.query) return built && !isValid(built()) ? "the release's payload is invalid" : undefined;
  if (problemsOf(schema, before).length) return "the release's payload is invalid";
  if (!isValid(after)) return undefined;
  if (isDeepStrictEqual(keysByRoot(before), keysByRoot(after)))
    return onlyPartsTwins(before, after) ? "values that must stay apart shared a variable" : undefined;
  if (!lone) return undefined;
  if (!succeeds(() => assertFaithful(schema, before, lone("after"))))
    return "a root did not get what it gets alone";
  const hasSkippedWrite =
    before.query.startsWith("mutation") && Object.values(before.variables).includes(false);
  return hasSkippedWrite ? "a repeated write ran, but only as the first was skipped" : undefined;
}

/** Why the two may differ, or `undefined` if they may not. */
export function excuse(before: Outcome, after: Outcome, evidence: Evidence): string | undefined {
  return before.error
    ? excuseRefusal(before.error, after, evidence)
    : excusePayload(before.payload as Payload, after.payload, evidence);
}
