import { MAX_DEPTH } from "../blog/limits.ts";
import type { PostSource } from "../blog/post-source.ts";
import type { Post } from "../blog/post.ts";
import { type Block, lettersOf, type Reading, readBlocks } from "./blocks.ts";
import { cleaned, mendCut, opening, proseOf, withoutCutMark } from "./prose.ts";

export interface Teaser {
  readonly text: string;
  /** In words for the owner. */
  readonly from: string;
}

/** A summary with more paragraphs than this is the whole post. */
const SUMMARY_PARAGRAPHS = 3;

/** The first teaser that exists, from the most deliberate to the least. */
export function teaserOf(post: Post, source?: PostSource): Teaser {
  if (source?.own?.teaser !== undefined) return { text: source.own.teaser, from: `the front matter of ${source.path}` };
  const whole = (html = ""): string => proseOf(cleaned(readBlocks(html).blocks, post.title));
  const excerpt = whole(source?.excerptHtml);
  if (excerpt) return { text: excerpt, from: `the text above the "more" mark in ${source?.path}` };
  const description = whole(source?.descriptionHtml);
  if (description) return { text: description, from: `the description in ${source?.path}` };

  const [summary, content] = [readBlocks(post.summaryHtml()), readBlocks(post.contentHtml())];
  const fromSummary = summaryProse(summary, content, post.title);
  if (fromSummary) return { text: fromSummary, from: "the feed's summary" };
  const start = proseOf(opening(cleaned(content.blocks, post.title)));
  if (start) return { text: start, from: "the post's first paragraphs" };
  const isTooDeep = summary.isTooDeep || content.isTooDeep;
  return {
    text: "",
    from: `nowhere: the post ${isTooDeep ? `is nested over ${MAX_DEPTH} deep, the limit` : "has no prose"}`,
  };
}

/** The post as prose, as far as it is read. */
export function contentOf(post: Post): string {
  return proseOf(cleaned(readBlocks(post.contentHtml() || post.summaryHtml()).blocks, post.title));
}

function summaryProse(summary: Reading, content: Reading, title: string): string {
  const blocks = cleaned(summary.blocks, title);
  const letters = lettersOf(
    withoutCutMark(
      cleaned(summary.blocks, "")
        .map(({ text }) => text)
        .join(" "),
    ),
  );
  // Generators make a summary by stripping the tags from the start of the post, which leaves in its headings, code
  // and footnote marks. The same stretch of the post itself still has them apart.
  if (blocks.length > 0 && content.letters.startsWith(letters)) {
    const stretch = cleaned(content.blocks, title).filter(({ offset }) => offset < letters.length);
    const isWholeBlocks = stretch.length <= 1 || content.letters.length > letters.length;
    const isShorter = stretch.length === 1 && lettersOf(stretch[0]?.text ?? "").length > letters.length;
    // An author's own summary may well be the first sentence.
    if (!(isShorter && /[^.][.!?。]$/.test(blocks.at(-1)?.text ?? ""))) {
      return proseOf(isWholeBlocks && !isWholePost(stretch) ? stretch : opening(stretch));
    }
  }
  return mendCut(proseOf(isWholePost(blocks) ? opening(blocks) : blocks));
}

function isWholePost(blocks: readonly Block[]): boolean {
  const body = blocks.slice(
    Math.max(
      0,
      blocks.findIndex(({ kind }) => kind === "paragraph"),
    ),
  );
  return body.length > SUMMARY_PARAGRAPHS || body.some(({ kind }) => kind === "heading" || kind === "more");
}
