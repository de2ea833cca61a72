// Pairs TeX's delimiters in a piece of text.
import type { Range } from "../page.ts";

export interface Delimited extends Range {
  /** Such as `\(`, `$$`, `\begin{align}` or `\eqref{name}`. */
  readonly opener: string;
  /** What lies between the delimiters. An environment or a reference includes its own. */
  readonly content: string;
}

// A backslash takes the next character with it, so that neither "\\[2pt]" nor "\$" is a delimiter.
const TOKEN = /\\(?:begin|end)\{[a-zA-Z]+\*?\}|\\(?:eq)?ref\{[^{}<>\\]*\}|\\[^]|\$+|[{}]/g;

interface Token {
  readonly text: string;
  readonly index: number;
  /** An opener is closed by the next token whose `key` is its `closedBy`. */
  readonly key: string;
  readonly closedBy?: string;
}

/** From left to right, the pairs that `accept` takes. The closer of a pair that it refuses may open the next. */
export function findDelimited(text: string, accept: (pair: Delimited) => boolean): Delimited[] {
  const tokens = tokensOf(text);
  const closers = new Map<Token, Token | undefined>();
  const next = new Map<string, Token>();
  for (const token of tokens.toReversed()) {
    if (token.closedBy) closers.set(token, next.get(token.closedBy));
    else if (isReference(token.text)) closers.set(token, token);
    next.set(token.key, token);
  }

  const found: Delimited[] = [];
  for (const opener of tokens) {
    const closer = closers.get(opener);
    if (!closer || opener.index < (found.at(-1)?.end ?? 0)) continue;
    const [start, end] = [opener.index, closer.index + closer.text.length];
    const content =
      opener.text.length > 2 ? text.slice(start, end) : text.slice(start + opener.text.length, closer.index);
    const pair = { start, end, opener: opener.text, content };
    if (/\S/.test(content) && accept(pair)) found.push(pair);
  }
  return found;
}

export function isReference(tex: string): boolean {
  return /^\\(?:eq)?ref\{[^{}]*\}$/.test(tex);
}

export function isDisplay(opener: string): boolean {
  return opener === "$$" || opener === "\\[" || opener.startsWith("\\begin");
}

function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const add = (text: string, closedBy?: string, key = text, at = index): void =>
      void tokens.push({ text, index: at, key, closedBy });
    if (token === "{" || token === "}") depth += token === "{" ? 1 : -1;
    // A single dollar is closed at its own depth, since a \text{…} may hold a formula of its own.
    else if (token === "$") add(token, `$${depth}`, `$${depth}`);
    else if (token === "$$" || token === "$$$$") {
      // Hugo writes two blocks in a row with nothing between them.
      for (let at = 0; at < token.length; at += 2) add("$$", "$$", "$$", index + at);
    } else if (token === "\\(") add(token, "\\)");
    else if (token === "\\[") add(token, "\\]");
    else add(token, token.startsWith("\\begin{") ? token.replace("begin", "end") : undefined);
  }
  return tokens;
}

/** Pandoc's rule for single dollars: no space inside either, and no digit after the second. */
export function followsPandocRule({ content, end }: Delimited, text: string): boolean {
  return !/^[ \t\r\n]|[ \t\r\n]$/.test(content) && !/\d/.test(text.charAt(end));
}
