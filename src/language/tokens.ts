// Splits text into tokens without parsing it, for text that may not be valid GraphQL, such as what an adapter
// returns.
import { GqlBuildError } from "../errors/error.js";
import { start } from "../errors/place.js";
import { advance, parseText } from "./lexer.js";

/** The tokens of `text`, up to the first malformed token. */
export function tokensOf(text: string): string[] {
  const tokens: string[] = [];
  try {
    parseText(start("text"), text, (lexer) => {
      while (lexer.token) {
        tokens.push(lexer.token);
        advance(lexer);
      }
    });
  } catch (error) {
    if (!(error instanceof GqlBuildError)) throw error;
  }
  return tokens;
}
