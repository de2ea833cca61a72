// A post's summary and content as blocks, less what its feed's other posts have too.
import type { PostSource } from "../blog/post-source.ts";
import type { Post } from "../blog/post.ts";
import { isProse, type PostText, readBlocks } from "./blocks.ts";
import { boilerplateTest, withoutDebris } from "./debris.ts";
import { proseOf } from "./prose.ts";

export interface Texts {
  readonly summary: PostText;
  readonly content: PostText;
  /** The HTML that `content` was read from. */
  readonly contentHtml: string;
}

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

/** The post as prose, as far as it is read. */
export function contentOf(post: Post, texts: Texts): string {
  return proseOf(withoutDebris(fullest(texts).blocks, post));
}

export function fullest({ summary, content }: Texts): PostText {
  return content.blocks.some(isProse) ? content : summary;
}
