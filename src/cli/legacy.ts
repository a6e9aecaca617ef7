// Rewrites older forms of SDL and of introspection results, which some servers still use, so that graphql-js reads
// them.
import { type IntrospectionQuery, Lexer, Source, type Token, TokenKind } from "graphql";
import { locationsOf } from "../schema/introspection.js";
import type { Any } from "../types/payload.js";

const KEYWORDS = /^(type|interface|union|enum|input|scalar|extend|schema|directive)$/;

function tokensOf(source: Source): Token[] {
  const lexer = new Lexer(source);
  const tokens: Token[] = [];
  while (lexer.advance().kind !== TokenKind.EOF) tokens.push(lexer.token);
  return tokens;
}

/**
 * Rewrites `implements A, B` as `implements A& B`, and `type A {}` as `type A`. Line numbers do not change, so
 * errors point at the right line of the user's file.
 */
export function moderniseSdl(name: string, text: string): Source {
  const tokens = tokensOf(new Source(text, name));
  let modern = "";
  let copied = 0;
  let depth = 0;
  let isInInterfaces = false;
  for (const [index, { kind, value, start, end }] of tokens.entries()) {
    const next = tokens[index + 1];
    if (!depth && kind === TokenKind.BRACE_L && next?.kind === TokenKind.BRACE_R) {
      modern += `${text.slice(copied, start)} ${text.slice(end, next.start)} `;
      copied = next.end;
    }
    if (kind === TokenKind.BRACE_L || kind === TokenKind.PAREN_L) depth++;
    if (kind === TokenKind.BRACE_R || kind === TokenKind.PAREN_R) depth--;
    const isName = kind === TokenKind.NAME && !KEYWORDS.test(value);
    if (isInInterfaces && isName && next?.kind === TokenKind.NAME && !KEYWORDS.test(next.value)) {
      modern += `${text.slice(copied, end)}&`;
      copied = text[end] === "," ? end + 1 : end;
    }
    isInInterfaces = isInInterfaces
      ? isName || kind === TokenKind.AMP
      : !depth && isName && value === "implements";
  }
  return new Source(modern + text.slice(copied), name);
}

/**
 * Fills in the lists that older servers omit or give as `null`: `directives`, `locations`, `args` and
 * `interfaces`.
 */
export function moderniseIntrospection(schema: Any): IntrospectionQuery {
  const directives = (schema.directives ?? []).map((directive: Any) => ({
    ...directive,
    args: directive.args ?? [],
    locations: locationsOf(directive),
  }));
  const types = schema.types?.map((type: Any) => ({
    ...type,
    interfaces: type.interfaces ?? [],
    fields: type.fields?.map((field: Any) => ({ ...field, args: field.args ?? [] })),
  }));
  return { __schema: { ...schema, directives, types } };
}
