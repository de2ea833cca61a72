// The digests by which `sync-edits` tells that a post has changed, and that its toot has not.
import type { Draft } from "../../formats/draft.ts";
import { digest } from "../../runtime/digest.ts";

export function basisOf({ title, teaser, url, own }: Draft): string {
  return digest(title, teaser, url, own?.text);
}

export function textDigest({ text, contentWarning }: { text: string; contentWarning: string }): string {
  return digest(text.replaceAll("\r\n", "\n").trim(), contentWarning.trim());
}
