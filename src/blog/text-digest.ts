import { decodeHTML } from "entities";
import { digest } from "../runtime/digest.ts";
import type { Post } from "./post.ts";

const SHORTEST_PROOF = 40;
const SHORT_MARK = "~";

const digests = new WeakMap<Post, string>();

/** A digest of a post's letters and digits, which markup and typography do not change. Empty for a post with none. */
export function textDigest(post: Post): string {
  const known = digests.get(post);
  if (known !== undefined) return known;
  const html = post.contentHtml() || post.summaryHtml();
  const text = decodeHTML(html.replace(/<[^<>]*>/g, " "))
    .replace(/\s+/g, " ")
    .trim();
  const letters = text
    .normalize()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "");
  const made = letters && (text.length < SHORTEST_PROOF ? SHORT_MARK : "") + digest(letters).slice(0, 12);
  digests.set(post, made);
  return made;
}

/** Whether a digest is of a text so long that two posts do not have it by chance. */
export function isLongText(text = ""): boolean {
  return text !== "" && !text.startsWith(SHORT_MARK);
}
