// Finds TeX in a piece of text.
import type { Range } from "../page.ts";

export interface Formula extends Range {
  readonly tex: string;
  readonly isDisplay: boolean;
}

// A backslash takes the next character with it, so that neither "\\[2pt]" nor "\$" is a delimiter.
const TOKEN = /\\(?:begin|end)\{(?:equation|align|alignat|gather|multline)\*?\}|\\[^]|\$+/g;
const CLOSERS: Readonly<Record<string, string>> = { "\\(": "\\)", "\\[": "\\]", $$: "$$" };

export function formulasIn(text: string): Formula[] {
  const tokens = [...text.matchAll(TOKEN)];
  // For each token, the next one that would close it.
  const closerOf = new Map<RegExpExecArray, RegExpExecArray | undefined>();
  const next = new Map<string, RegExpExecArray>();
  for (const token of tokens.toReversed()) {
    const closer = token[0].startsWith("\\begin{") ? token[0].replace("begin", "end") : CLOSERS[token[0]];
    if (closer) closerOf.set(token, next.get(closer));
    next.set(token[0], token);
  }

  const formulas: Formula[] = [];
  let done = 0;
  for (const opener of tokens) {
    const closer = closerOf.get(opener);
    if (!closer || opener.index < done) continue;
    const [start, end] = [opener.index, closer.index + closer[0].length];
    const isEnvironment = opener[0].length > 2;
    const tex = isEnvironment ? text.slice(start, end) : text.slice(start + 2, closer.index);
    if (!tex.trim() || (opener[0] === "$$" && isAboutMoney(tex, text.charAt(end)))) continue;
    formulas.push({ start, end, tex, isDisplay: opener[0] !== "\\(" });
    done = end;
  }
  return formulas;
}

/** As in "from $$5 to $$10", or "lunch is $$ and dinner is $$". */
function isAboutMoney(between: string, after: string): boolean {
  const plain = between.replace(/<br\b[^>]*>|&nbsp;/gi, " ");
  // No formula opens with punctuation, or holds another one outside a \text.
  if (/^\s*[),;]|^\.\s/.test(plain) || /^[^{]*(?<!\\)\\[([]/.test(plain)) return true;
  if (/[\\^_{]/.test(plain)) return false;
  if (/\d/.test(after) || !/[\da-z\x80-\xff]/i.test(plain)) return true;
  const words = plain.split(/[\s,.:;()]+/).filter((word) => /^[a-z\x80-\xff]{2,}$/i.test(word));
  const hasOperator = /[=+*|<>]|&[lg]t;/.test(plain);
  return hasOperator ? !plain.includes("=") && words.length > 3 : words.length > 0 && /\s/.test(plain);
}

/** For text that is known to be one formula, whatever delimiters it was given. */
export function wholeFormula(text: string, isBlock: boolean): Formula[] {
  // Not trim(), which would take the byte 0xA0 off the end of a letter.
  const trimmed = /[^ \t\r\n](?:[^]*[^ \t\r\n])?/.exec(text)?.[0] ?? "";
  const [, opener, tex = trimmed] = /^(\\[([]|\$\$?)([^]*?)(?:\\[)\]]|\$\$?)$/.exec(trimmed) ?? [];
  const start = text.indexOf(trimmed);
  const isDisplay = isBlock || opener === "\\[" || opener === "$$";
  return tex.trim() ? [{ start, end: start + trimmed.length, tex, isDisplay }] : [];
}
