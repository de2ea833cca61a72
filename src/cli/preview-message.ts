// What `preview` shows of one post on one network.
import type { PostSource } from "../blog/post-source.ts";
import { isHugoUndated, type Post } from "../blog/post.ts";
import { filterReason, withSourceTags } from "../compose/filter.ts";
import type { Wording } from "../compose/wording.ts";
import type { Draft } from "../formats/draft.ts";
import { blueskyFrontMatter, whyNotPublic } from "../networks/bluesky/login.ts";
import { composePost, MAX_GRAPHEMES } from "../networks/bluesky/post.ts";
import type { LengthRules } from "../networks/mastodon/length.ts";
import { mastodonFrontMatter } from "../networks/mastodon/login.ts";
import { composeToot } from "../networks/mastodon/toot.ts";
import type { NetworkFrontMatter } from "../networks/network.ts";
import { UserError } from "../runtime/errors.ts";

export interface PreviewedPost {
  readonly post: Post;
  readonly source?: PostSource;
  /** Why its source file cannot be read. */
  readonly problem?: string;
  readonly draft: Draft;
  readonly wording: Wording;
}

interface Shown {
  /** For `--json`. */
  readonly fields: object;
  readonly warning?: string;
  readonly text: string;
  readonly facts: readonly (string | undefined)[];
}

export interface MessagePreview extends Partial<Shown> {
  readonly noun: string;
  /** Why a run would not send it. */
  readonly skipped?: string;
  /** What the owner must put right first. */
  readonly problem?: string;
}

export function previewToot(given: PreviewedPost, rules: LengthRules): MessagePreview {
  const { draft, wording, source, problem } = given;
  if (problem) return { noun: "toot", problem };
  return previewOf("toot", whySkipped(given, "toot", source && mastodonFrontMatter(source)), () => {
    const toot = composeToot(draft, wording, rules);
    const { text, contentWarning, length, visibility, language } = toot;
    const facts = [`${length}/${rules.maxCharacters} characters`, visibility, language];
    return { fields: toot, warning: contentWarning, text, facts };
  });
}

export function previewBlueskyPost(given: PreviewedPost): MessagePreview {
  const { draft, wording, source } = given;
  const noun = "Bluesky post";
  const frontMatter = source && blueskyFrontMatter(source);
  const skipped = whySkipped(given, noun, frontMatter) ?? whyNotPublic(draft.own?.visibility ?? wording.visibility);
  const problem = given.problem ?? (skipped ? undefined : frontMatter?.problem);
  if (problem) return { noun, problem };
  return previewOf(noun, skipped, () => {
    const { text, facets, language, length, card } = composePost(draft, wording);
    const cardLines = [card.title, card.description, card.uri].filter(Boolean).map((line) => `┃ ${line}`);
    return {
      fields: { text, facets, language, length, card },
      text: [text, "", ...cardLines].join("\n"),
      facts: [`Bluesky: ${length}/${MAX_GRAPHEMES} characters and a link card`, language],
    };
  });
}

function previewOf(noun: string, skipped: string | undefined, compose: () => Shown): MessagePreview {
  try {
    return { noun, skipped, ...compose() };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return skipped ? { noun, skipped } : { noun, problem: error.message };
  }
}

function whySkipped(
  { post, source, wording }: PreviewedPost,
  noun: string,
  own?: NetworkFrontMatter,
): string | undefined {
  const off = source?.silenced ?? own?.off;
  if (off) return `${source?.path} has ${off}`;
  if (own?.announcement) return `${source?.path} names its ${noun}, ${own.announcement}`;
  if (isHugoUndated(post)) return "it is dated year 1, Hugo's mark of a page with no date";
  return filterReason(withSourceTags(post, source), wording);
}
