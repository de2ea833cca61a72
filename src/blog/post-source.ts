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

export interface SourceImage extends PostImage {
  /** Most of the site's sources name it. */
  readonly isShared?: boolean;
}

export const NETWORKS = ["mastodon", "bluesky"] as const;

/** What a post's `bluesky:` front matter says. It counts only where Bluesky is on. */
export interface BlueskyFrontMatter {
  readonly off?: boolean;
  /** The address of the Bluesky post that the post has already: on bsky.app, or `at://`. */
  readonly post?: string;
  /** A template. */
  readonly text?: string;
  /** Why `text` cannot be used, with the fix. */
  readonly problem?: string;
}

/** What a post's source file adds to its entry in the feed. */
export interface PostSource {
  readonly path: string;
  /** The front matter that keeps the post from being announced anywhere, such as `mastodon: false` or `draft: true`. */
  readonly silenced?: string;
  /** The only networks that get the post, from `tootback: [bluesky]`. Never empty. */
  readonly networks?: readonly (typeof NETWORKS)[number][];
  readonly bluesky?: BlueskyFrontMatter;
  /** The post is behind a password. Of its text, in the source or in the feed, only `excerptHtml` may be announced. */
  readonly isLocked?: boolean;
  /** The id or address of the toot that the post has already. */
  readonly toot?: string;
  readonly own?: OwnWording;
  /** The text above `<!-- more -->`, or above a locked part. */
  readonly excerptHtml?: string;
  readonly descriptionHtml?: string;
  /** The start of the post, for feeds that have only summaries. */
  bodyHtml?(): string;
  /** Their addresses may be relative to the post's. `false` is the owner's wish for none. */
  readonly images?: readonly SourceImage[] | false;
  /** For a link post: the article that it is about. */
  readonly link?: string;
  /** For feeds that carry none, such as Hugo's. */
  readonly tags?: readonly string[];
  readonly language?: string;
}
