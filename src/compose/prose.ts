// From blocks of text to the prose of a teaser.
import { type Block, isProse } from "./blocks.ts";
import { sentenceEnds } from "./cut.ts";

/** An opening takes no further paragraph once it is this long. */
const OPENING_LENGTH = 200;
const CUT_MARK = / ?(?:[[(](?:…|\.{3})[\])]|…|\.{3})$/;
const POINTS_BELOW =
  /^\s*Below (?:is|are|you)\b|\b(?:screenshot|image|picture|photo|video|code|example|table|shown)s? below\b/;

/** A post's first paragraphs: up to its "more" mark, or until they say enough or something interrupts them. */
export function opening(blocks: readonly Block[]): Block[] {
  const more = blocks.findIndex(({ kind }) => kind === "more");
  if (more > 0 && blocks.slice(0, more).some(isProse)) return blocks.slice(0, more);
  const taken: Block[] = [];
  let length = 0;
  for (const block of blocks.slice(Math.max(0, blocks.findIndex(isProse)))) {
    const previous = taken.at(-1);
    const continues = (block.kind === "item" && previous?.kind === "item") || /[:：]$/.test(previous?.text ?? "");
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
    prose += block.kind === "item" ? `• ${text}` : block.kind === "quote" ? quoted(text) : text;
  }
  return prose.trim();
}

function quoted(text: string): string {
  return /^["“„«‘]/.test(text) ? text : `“${text.replace(/“([^“”]*)”/g, "‘$1’")}”`;
}

/** "It looks like this:" makes no sense without what it leads up to. */
function withoutLeadIn(text: string, hasMore: boolean): string {
  const end = sentenceEnds(text).at(-1);
  const hasColon = /[:：]$/.test(text);
  if (!hasColon && !POINTS_BELOW.test(text.slice(end))) return text;
  if (end !== undefined) return text.slice(0, end);
  if (hasMore) return "";
  return hasColon ? `${text.slice(0, -1).trimEnd()}…` : text;
}

export function withoutCutMark(text: string): string {
  return text.replace(CUT_MARK, "");
}

/** A summary that a generator cut off ends at its last whole sentence, if it has one. */
export function mendCut(text: string): string {
  if (!CUT_MARK.test(text)) return text;
  // Markdown that was cut before it was rendered can end in half a link.
  const bare = withoutCutMark(text).replace(/ ?!\[[^\]]*(?:\]\([^)]*)?$|\[([^[\]]*)(?:\]\([^)]*)?$/, "$1");
  if (bare === "" || /[.!?。！？]["”’)]?$/.test(bare)) return bare;
  const end = sentenceEnds(bare).at(-1) ?? 0;
  // Plain dots after a short text are more likely the author's own.
  const isGenerated = /[\])]$/.test(text) || text.length > 100;
  return isGenerated && end > bare.length / 3 ? bare.slice(0, end) : `${bare.replace(/[,;:]? ?$/, "")}…`;
}
