import { MAX_DEPTH } from "../blog/limits.ts";
import type { PostSource } from "../blog/post-source.ts";
import type { Post } from "../blog/post.ts";
import { type Block, isProse, lettersOf, type PostText, readBlocks } from "./blocks.ts";
import { withoutDebris } from "./debris.ts";
import { mendCut, opening, proseOf, withoutCutMark } from "./prose.ts";

export interface Teaser {
  readonly text: string;
  /** In words for the owner. */
  readonly from: string;
}

/** A post's summary and its content, each read once. */
export interface Texts {
  readonly summary: PostText;
  readonly content: PostText;
}

/** A summary with more paragraphs than this is the whole post. */
const SUMMARY_PARAGRAPHS = 3;
/** Two texts that share this many letters at their start are the same text. */
const SAME_START = 20;

export function textsOf(post: Post, source?: PostSource): Texts {
  if (source?.isLocked) return { summary: readBlocks(""), content: readBlocks("") };
  const summary = post.summaryHtml();
  // Hugo strips the tags from a summary of its own making, which runs headings and code into the text.
  // Only its first paragraph, which ends at the first line break, is safe from that.
  const isFlattened = post.generator?.startsWith("Hugo") && !/<[a-z]/i.test(summary);
  return {
    summary: readBlocks(isFlattened ? (/^[^]{40}.*/.exec(summary)?.[0] ?? summary) : summary),
    content: readBlocks(post.contentHtml() || (source?.bodyHtml?.() ?? "")),
  };
}

/** The first teaser that exists, from the most deliberate to the least. */
export function teaserOf({ title }: Post, { summary, content }: Texts, source?: PostSource): Teaser {
  if (source?.own?.teaser !== undefined) return { text: source.own.teaser, from: `the front matter of ${source.path}` };
  if (source?.isLocked) return { text: "", from: "nowhere: the post is locked" };
  const whole = (html = ""): string => proseOf(withoutDebris(readBlocks(html).blocks, title));
  const excerpt = whole(source?.excerptHtml);
  if (excerpt) return { text: excerpt, from: `the text above the "more" mark in ${source?.path}` };
  const description = whole(source?.descriptionHtml);
  if (description) return { text: description, from: `the description in ${source?.path}` };
  const fromSummary = summaryProse(summary, content, title);
  if (fromSummary) return { text: fromSummary, from: "the feed's summary" };
  const start = proseOf(opening(withoutDebris(content.blocks, title)));
  if (start) return { text: start, from: "the post's first paragraphs" };
  const why = summary.isTooDeep || content.isTooDeep ? `is nested over ${MAX_DEPTH} deep, the limit` : "has no prose";
  return { text: "", from: `nowhere: the post ${why}` };
}

/** The post as prose, as far as it is read. */
export function contentOf({ title }: Post, { summary, content }: Texts): string {
  return proseOf(withoutDebris(content.blocks.some(isProse) ? content.blocks : summary.blocks, title));
}

function summaryProse(summary: PostText, content: PostText, title: string): string {
  const stretch = stretchOf(summary, content, title);
  const blocks = stretch ?? withoutDebris(summary.blocks, title);
  const prose = proseOf(isWholePost(blocks) ? opening(blocks) : blocks);
  return stretch ? prose : mendCut(prose);
}

/**
 * Generators make a summary by stripping the tags from the start of the post, which leaves in its headings, code and
 * footnote marks, and cutting it anywhere. If this summary is one of those, returns the same stretch of the post itself.
 */
function stretchOf(summary: PostText, content: PostText, title: string): Block[] | undefined {
  const texts = withoutDebris(summary.blocks, "").map(({ text }) => text);
  const text = texts.join(" ").trim();
  const letters = lettersOf(text);
  let reach = 0;
  while (reach < letters.length && letters[reach] === content.letters[reach]) reach++;
  // Jekyll adds the footnotes that an excerpt refers to, each with an arrow back.
  const isSame = reach > 0 && (reach === letters.length || (reach >= SAME_START && text.includes("↩")));
  if (!isSame) return undefined;

  const stretch = withoutDebris(content.blocks, title).filter(({ offset }) => offset === 0 || offset < reach - 2);
  const last = stretch.findLast(isProse);
  const endsEarly = last !== undefined && last.offset + lettersOf(last.text).length > reach;
  // An author's own summary may well be the post's first sentence.
  const isChosen = endsEarly && stretch.length === 1 && text === withoutCutMark(text) && /[.!?。]$/.test(text);
  return isChosen && last.text.startsWith(text) ? undefined : stretch;
}

function isWholePost(blocks: readonly Block[]): boolean {
  const body = blocks.slice(Math.max(0, blocks.findIndex(isProse)));
  const paragraphs = body.filter(({ kind }) => kind !== "item");
  return paragraphs.length > SUMMARY_PARAGRAPHS || body.some(({ kind }) => kind === "heading" || kind === "more");
}
