// Liquid, Nunjucks, Tera and Hugo's shortcodes in a source, which only its generator can fill in.
import { UNKNOWN } from "../html.ts";

export const EXHIBIT = "\n\n<pre></pre>\n\n";

/** A tag that is never closed runs to the end of the text. */
const TAG =
  /(\{\{[<%][^]*?(?:[>%]\}\}|$)|\{%[^]*?(?:%\}|$)|\{\{[^]*?(?:\}\}|$)|\{\/\*[^]*?(?:\*\/\}|$)|\{#\s[^]*?(?:#\}|$))/;
/** What these hold is never prose, even if the excerpt ends before their end. */
const UNSEEN = /^(?:comment|capture|highlight|codeblock|for|if|unless)$/;

/** Tags stand at the odd places of a text that is split at them. */
export function withoutTemplateTags(text: string, title: string): string {
  const pieces = text.split(TAG);
  const ends = pairUp(pieces);
  let result = "";
  for (let index = 0; index < pieces.length; index++) {
    const piece = pieces[index] ?? "";
    if (index % 2 === 0) {
      result += piece;
      continue;
    }
    const { name = "", isEnd } = nameOf(piece);
    const end = ends.get(index) ?? (!isEnd && UNSEEN.test(name) ? pieces.length : undefined);
    const startsLine = /(?:^|\n)$/.test((pieces[index - 1] ?? "").slice(-1));
    const whole =
      end === undefined
        ? undefined
        : pairText(name, startsLine, () => pieces.slice(index, end).join("").includes("\n"));
    result += whole ?? (end === undefined && !isEnd ? tagText(piece, name, title, startsLine) : "");
    if (whole !== undefined) index = end ?? index;
  }
  return result;
}

function nameOf(tag: string): { name?: string; isEnd: boolean } {
  const [, slash, name] = /^\{(?:\{[<%]|%-?)\s{0,9}(\/\s?|end)?([\w-]*)/.exec(tag) ?? [];
  return { name, isEnd: slash !== undefined };
}

/** The place of each tag's end tag. Tera's is a bare `{% end %}`. */
function pairUp(pieces: readonly string[]): Map<number, number> {
  const ends = new Map<number, number>();
  const open = new Map<string, number[]>();
  for (let index = 1; index < pieces.length; index += 2) {
    const tag = pieces[index] ?? "";
    const { name, isEnd } = nameOf(tag);
    if (name === undefined) continue;
    const key = /^\{%-? ?\w+\(/.test(tag) ? "" : name;
    const starts = open.get(key) ?? [];
    open.set(key, starts);
    const start = isEnd ? starts.pop() : undefined;
    if (start !== undefined) ends.set(start, index);
    if (!isEnd) starts.push(index);
  }
  return ends;
}

/** What stands for a pair of tags with all between them. Nothing, if only the tags go. */
function pairText(name: string, startsLine: boolean, spansLines: () => boolean): string | undefined {
  if (/^(?:comment|capture)$|note$/.test(name)) return "";
  if (/^(?:for|if|unless)$/.test(name)) return spansLines() ? "" : UNKNOWN;
  if (startsLine) return EXHIBIT;
  return /^(?:highlight|math|katex|spoiler)$/.test(name) ? UNKNOWN : undefined;
}

function tagText(tag: string, name: string, title: string, startsLine: boolean): string {
  if (/^\{\{-? ?(?:page\.)?title ?-?\}\}$/.test(tag)) return title || UNKNOWN;
  if (/^\{(?:\/\*|#)/.test(tag) || /^(?:assign|set|br|cite)$/.test(name)) return "";
  const isValue = name === "" || /^(?:(?:rel)?ref|param|post_url|link)$/.test(name);
  // Within a line, a tag most likely prints a word of the sentence.
  return isValue || !startsLine ? UNKNOWN : "";
}
