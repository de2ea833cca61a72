// From blocks of text to the prose of a teaser.
import { type Block, lettersOf } from "./blocks.ts";
import { sentenceEnds } from "./cut.ts";

/** An opening takes no further paragraph once it is this long. */
const OPENING_LENGTH = 200;

const READ_ON =
  "(?:read (?:more|on|the (?:rest|full|whole))|(?:continue|keep) reading|weiterlesen|mehr lesen|lire la suite|" +
  "(?:leer|leia|ler) m[aá]i?s|seguir leyendo|continua a leggere|lees (?:meer|verder)|читать дал\\p{L}+|続きを読む|阅读全文|閱讀全文)";
const TAIL_LINK = new RegExp(`^\\P{L}*(?:${READ_ON}.*|more|permalink|link|comments|)\\P{L}*$`, "iu");
const TAIL_WORDS = new RegExp(
  `(?<=^|[.!?…\\]。])\\s*[[(]?${READ_ON}(?:(?: [^.!?]{0,200})?[→»›]|\\P{L}{0,5})$|(?<=^|[.!?…\\]]\\s)The post .{1,300} (?:appeared first|first appeared) on .{1,100}$`,
  "iu",
);
const CUT_MARK = /\s*(?:[[(](?:…|\.{3})[\])]|…|\.{3})$/;
/** Liquid tags, shortcodes and footnote marks that a generator let through. */
const LEFTOVERS =
  /\{%.{0,300}?%\}|\{\{[<%].{0,300}?[>%]\}\}|\[\^[\w-]{1,30}\](?=[\s.,;:]|$)(?<=\S\[\^[\w-]+\])|^\[TOC\]$/g;

const isProse = ({ kind }: Block): boolean => kind === "paragraph" || kind === "item" || kind === "quote";

/** Takes out what is in the post but not of it: a repeated title, a "Read more" tail, leftovers of templates. */
export function cleaned(blocks: readonly Block[], title: string): Block[] {
  const result: Block[] = [];
  for (const block of blocks) {
    let text = withoutTail(block).replace(LEFTOVERS, "");
    if (!result.some(isProse)) text = withoutTitle(text, title);
    text = text.replace(/ {2,}/g, " ").trim();
    if (block.text === "" || /[\p{L}\p{N}\p{Extended_Pictographic}]/u.test(text)) result.push({ ...block, text });
  }
  return result;
}

function withoutTail({ text, finalLink = "" }: Block): string {
  const before = text.slice(0, Math.max(0, text.lastIndexOf(finalLink)));
  // Within a sentence, as in "there is more", the link is part of the prose.
  const standsApart = /(?:^|[.!?…\]。\n])[\s[(]*$/.test(before.slice(-20));
  const isTail = finalLink !== "" && finalLink.length < 300 && TAIL_LINK.test(finalLink) && standsApart;
  return (isTail ? before.replace(/[[(]$/, "") : text).replace(TAIL_WORDS, "").trimEnd();
}

function withoutTitle(text: string, title: string): string {
  const key = lettersOf(title);
  if (key === "") return text;
  const [firstLine = "", ...otherLines] = text.split("\n");
  if (lettersOf(firstLine) === key) return otherLines.join("\n");
  if (!text.toLowerCase().startsWith(title.toLowerCase())) return text;
  // The title may also be the subject of the first sentence, and must then stay.
  const separator = /[.!?]$/.test(title) ? /^\s+/ : /^(?:[.!?:]\s+|\s+[-–—|]\s+)(?=\P{Ll})/u;
  const rest = text.slice(title.length);
  return separator.test(rest) ? rest.replace(separator, "") : text;
}

/** A post's first paragraphs: up to its "more" mark, or until they say enough or something interrupts them. */
export function opening(blocks: readonly Block[]): Block[] {
  const more = blocks.findIndex(({ kind }) => kind === "more");
  if (more > 0 && blocks.slice(0, more).some(isProse)) return blocks.slice(0, more);
  const taken: Block[] = [];
  let length = 0;
  for (const block of blocks.slice(Math.max(0, blocks.findIndex(isProse)))) {
    const continues = block.kind === "item" || /[:：]$/.test(taken.at(-1)?.text ?? "");
    if (!isProse(block) || (length >= OPENING_LENGTH && !continues)) break;
    taken.push(block);
    length += block.text.length;
  }
  return taken;
}

/** Paragraphs apart by a blank line, list items a line each, quotations in quotation marks. */
export function proseOf(blocks: readonly Block[]): string {
  let prose = "";
  for (const [index, block] of blocks.entries()) {
    if (!isProse(block)) continue;
    const [previous, next] = [blocks[index - 1], blocks[index + 1]];
    const text = next && isProse(next) ? block.text : withoutLeadIn(block.text, prose !== "");
    if (text === "") continue;
    prose += block.kind === "item" && previous && isProse(previous) ? "\n" : "\n\n";
    if (block.kind === "item") prose += `• ${text}`;
    else prose += block.kind === "quote" && !/^["“„«‘]/.test(text) ? `“${text}”` : text;
  }
  return prose.trim();
}

/** "It looks like this:" makes no sense without what it leads up to. */
function withoutLeadIn(text: string, hasMore: boolean): string {
  if (!/[:：]$/.test(text)) return text;
  const end = sentenceEnds(text).at(-1);
  if (end !== undefined) return text.slice(0, end);
  return hasMore ? "" : `${text.slice(0, -1).trimEnd()}…`;
}

export function withoutCutMark(text: string): string {
  return text.replace(CUT_MARK, "");
}

/** A summary that a generator cut off ends at its last whole sentence, if it has one. */
export function mendCut(text: string): string {
  const bare = withoutCutMark(text);
  if (bare === text) return text;
  if (/[.!?。！？]["”’)]?$/.test(bare)) return bare;
  const end = sentenceEnds(bare).at(-1) ?? 0;
  // Plain dots after a short text are more likely the author's own.
  const isGenerated = /[\])]$/.test(text) || text.length > 100;
  return isGenerated && end > bare.length / 3 ? bare.slice(0, end) : `${bare.replace(/[,;:]$/, "")}…`;
}
