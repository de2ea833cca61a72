import { MAX_DEPTH } from "../blog/limits.ts";
import type { PostSource } from "../blog/post-source.ts";
import type { Post } from "../blog/post.ts";
import { webUrl } from "../formats/hosts.ts";
import { type Block, isProse, lettersOf, type PostText, readBlocks } from "./blocks.ts";
import { boilerplateTest, leadsTo, withoutDebris } from "./debris.ts";
import { FROM_LOCKED } from "./locked.ts";
import { isCut, layOut, mendCut, opening, proseOf, startOfProse, withoutCutMark } from "./prose.ts";

export interface Teaser {
  readonly text: string;
  /** In words for the owner. */
  readonly from: string;
}

/** A post's summary and its content, each read once. */
export interface Texts {
  readonly summary: PostText;
  readonly content: PostText;
  /** The HTML that `content` was read from. */
  readonly contentHtml: string;
}

/** A summary with more paragraphs than this is the whole post. */
const SUMMARY_PARAGRAPHS = 3;
/** Two texts that share this many letters at their start are the same text. */
const SAME_START = 20;

const MAX_LINKS = 10;
const NO_TEXT: PostText = { blocks: [], letters: "", isTooDeep: false, isWhole: false };

export function textsOf(post: Post, source?: PostSource): Texts {
  if (source?.isLocked) return { summary: NO_TEXT, content: NO_TEXT, contentHtml: "" };
  const summary = post.summaryHtml();
  const contentHtml = post.contentHtml() || (source?.bodyHtml?.() ?? "");
  // Hugo strips the tags from a summary of its own making, which runs headings and code into the text.
  // Only its first paragraph, which ends at the first line break, is safe from that.
  const isFlattened = post.generator?.startsWith("Hugo") && !/<[a-z]/i.test(summary);
  const texts = [isFlattened ? (/^[^]{40}.*/.exec(summary)?.[0] ?? summary) : summary, contentHtml].map(readBlocks);
  const isBoilerplate = boilerplateTest(post);
  const own = texts.map((text) => ({ ...text, blocks: text.blocks.filter((block) => !isBoilerplate(block)) }));
  const [kept = NO_TEXT, content = NO_TEXT] = own.some(({ blocks }) => blocks.some(isProse)) ? own : texts;
  return { summary: kept, content, contentHtml };
}

/** The first teaser that exists, from the most deliberate to the least. */
export function teaserOf(post: Post, { summary, content }: Texts, source?: PostSource): Teaser {
  if (source?.own?.teaser !== undefined) return { text: source.own.teaser, from: `the front matter of ${source.path}` };
  const whole = (html = ""): string => proseOf(withoutDebris(readBlocks(html).blocks, post));
  const excerpt = whole(source?.excerptHtml);
  if (source?.isLocked)
    return { text: excerpt, from: excerpt ? `the text above the lock in ${source.path}` : FROM_LOCKED };
  if (excerpt) return { text: excerpt, from: `the text above the "more" mark in ${source?.path}` };
  const description = whole(source?.descriptionHtml);
  if (description) return { text: description, from: `the description in ${source?.path}` };
  const fromSummary = summaryProse(summary, content, post);
  if (fromSummary) return { text: fromSummary, from: "the feed's summary" };
  const start = proseOf(opening(withoutDebris(content.blocks, post)));
  if (start) return { text: start, from: "the post's first paragraphs" };
  const why = summary.isTooDeep || content.isTooDeep ? `is nested over ${MAX_DEPTH} deep, the limit` : "has no prose";
  return { text: "", from: `nowhere: the post ${why}` };
}

/** The post as prose, as far as it is read. */
export function contentOf(post: Post, texts: Texts): string {
  return proseOf(withoutDebris(fullest(texts).blocks, post));
}

/** A post with no title as its whole text and the addresses that it links to, if prose can say all of it. */
export function noteOf(post: Post, texts: Texts, source?: PostSource): { text: string; links: string[] } | undefined {
  if (post.title !== "" || (source?.own?.teaser ?? source?.excerptHtml ?? source?.descriptionHtml) !== undefined)
    return undefined;
  const full = fullest(texts);
  const blocks = withoutDebris(full.blocks, post).map((block): Block =>
    block.kind === "heading" ? { ...block, kind: "paragraph" } : block,
  );
  const text = layOut(blocks);
  if (!full.isWhole || text === "" || !blocks.every((block) => isProse(block) || block.kind === "picture"))
    return undefined;
  if (full === texts.summary && isCut(text, post.generator)) return undefined;
  const addresses = blocks.flatMap((block) => [
    ...block.links
      .filter((link) => !link.text.startsWith("#") && !link.href.startsWith("#") && !leadsTo(post.url, link))
      .map(({ href }) => href),
    // An address that is a link's label may be shortened.
    ...(block.text.match(/https?:\/\/[^\s<>"“”，。]*[^\s<>"“”，。.,;:!?)]/g) ?? []).filter(
      (bare) => !block.links.some((link) => link.text.includes(bare)),
    ),
  ]);
  const links = [post.link ?? [], addresses].flat().flatMap((address) => {
    const url = address.length < 1000 ? webUrl(address, post.url) : undefined;
    // No server makes a link of an address that has no domain.
    return url && /^[a-z\d][a-z\d.-]*\.[a-z][a-z\d-]+$|^127\./.test(url.hostname) && !url.hostname.includes("..")
      ? [url.href]
      : [];
  });
  return { text, links: [...new Set(links)].slice(0, MAX_LINKS) };
}

/** Micro-blogging tools make a title from the text's first words. Such a post is a note. */
export function hasMadeUpTitle({ title }: Post, texts: Texts): boolean {
  const start = lettersOf(withoutCutMark(title));
  if (start === "" || withoutCutMark(title) === title) return false;
  const text = lettersOf(fullest(texts).blocks.find(isProse)?.text ?? "");
  return text.startsWith(start) && text !== start;
}

function fullest({ summary, content }: Texts): PostText {
  return content.blocks.some(isProse) ? content : summary;
}

function summaryProse(summary: PostText, content: PostText, post: Post): string {
  const stretch = stretchOf(summary, content, post);
  const blocks = stretch ?? withoutDebris(summary.blocks, post);
  const prose = proseOf(isWholePost(blocks) ? opening(blocks) : blocks);
  // A summary that differs from the post's start is its author's, and needs no full stop.
  const mayBeCut =
    !stretch && (content.blocks.some(isProse) ? withoutCutMark(prose) !== prose : isCut(prose, post.generator));
  return mayBeCut ? mendCut(prose) : prose;
}

/**
 * Generators make a summary by stripping the tags from the start of the post, which leaves in its headings, code and
 * footnote marks, and cutting it anywhere. If this summary is one of those, returns the same stretch of the post itself.
 */
function stretchOf(summary: PostText, content: PostText, post: Post): Block[] | undefined {
  const texts = withoutDebris(summary.blocks, { ...post, title: "" }).map(({ text }) => text);
  const text = texts.join(" ").trim();
  const letters = lettersOf(text);
  const reach = Math.max(sharedStart(letters, content.letters), sharedStart(summary.letters, content.letters));
  // Jekyll adds the footnotes that an excerpt refers to, each with an arrow back.
  const isSame = reach > 0 && (reach >= letters.length || reach >= (text.includes("↩") ? SAME_START : 4 * SAME_START));
  if (!isSame) return undefined;

  const blocks = withoutDebris(content.blocks, post);
  const stretch = blocks.filter(({ offset }) => offset === 0 || offset < reach - 2);
  const last = stretch.findLast(isProse);
  const endsEarly = last !== undefined && last.offset + lettersOf(last.text).length > reach;
  // An author's own summary may well be the post's first sentence.
  const isChosen = endsEarly && stretch.length === 1 && text === withoutCutMark(text) && /[.!?。]$/.test(text);
  if (isChosen && last.text.startsWith(text)) return undefined;
  const next = blocks[stretch.length];
  return (next?.kind === "exhibit" ? [...stretch, next] : stretch).slice(startOfProse(blocks));
}

function sharedStart(one: string, other: string): number {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return length;
}

function isWholePost(blocks: readonly Block[]): boolean {
  const body = blocks.slice(Math.max(0, blocks.findIndex(isProse)));
  const paragraphs = body.filter(
    ({ kind }, index) => kind !== "item" && (kind !== "exhibit" || index < body.length - 1),
  );
  return paragraphs.length > SUMMARY_PARAGRAPHS || body.some(({ kind }) => kind === "heading" || kind === "more");
}
