import type { Visibility } from "../formats/draft.ts";
import type { PostImage } from "./post.ts";

/** What a post's `mastodon:` front matter sets for its toot. */
export interface OwnWording {
  readonly text?: string;
  readonly teaser?: string;
  readonly contentWarning?: string;
  readonly visibility?: Visibility;
  readonly language?: string;
  readonly hashtags?: readonly string[];
}

/** What a post's source file adds to its entry in the feed. */
export interface PostSource {
  readonly path: string;
  /** Why the post gets no toot: `mastodon: false`, `draft: true` or `published: false`. */
  readonly silenced?: string;
  /** The id or address of the toot that the post has already. */
  readonly toot?: string;
  readonly own?: OwnWording;
  /** The text above `<!-- more -->`. */
  readonly excerptHtml?: string;
  readonly descriptionHtml?: string;
  /** The start of the post, for feeds that have only summaries. */
  bodyHtml?(): string;
  /** Its address may be relative to the post's. `false` is the owner's wish for no image. */
  readonly image?: PostImage | false;
  /** For feeds that carry none, such as Hugo's. */
  readonly tags?: readonly string[];
  readonly language?: string;
}
