// Decides which replies a page may show, and in what order.
import { questionsAndAnswers } from "../networks/mastodon/mentions/answer-mark.ts";
import { type HiddenList, isHidden } from "../formats/hidden.ts";
import type { Markup } from "./markup.ts";
import type { Toot } from "./toot.ts";

/** A reply that may be shown: fresh from the server, or found in a prerendered page. */
export interface Comment {
  readonly id: string;
  readonly parentId: string;
  readonly createdAt: string;
  readonly url?: string;
  readonly authorName: string;
  /** What `hidden.txt` may call it. */
  readonly names: readonly string[];
  /** A function, because a hidden reply is never drawn. */
  body(): readonly Markup[];
}

export interface PlacedComment {
  readonly comment: Comment;
  readonly parent?: Comment;
  /** 0 for a reply to the toot itself. */
  readonly depth: number;
}

export interface Thread {
  readonly server: string;
  readonly id: string;
  readonly url: string;
  readonly boosts: number;
  readonly favourites: number;
  /** In any order, and before moderation. */
  readonly comments: readonly Comment[];
  readonly mayHaveMore: boolean;
}

/** How many replies Mastodon gives at most. */
const CAP = { visitor: 60, token: 4096 };

/** Servers have more kinds than Mastodon's four, so only those known to be for everyone pass. */
export function isForEveryone({ visibility }: Toot): boolean {
  return visibility === "public" || visibility === "unlisted";
}

/** The replies that are comments by their own nature. Those beneath the others fall away in `placeComments`. */
export function showableReplies(root: Toot, replies: readonly Toot[], isPublicOnly: boolean): Toot[] {
  const barred = questionsAndAnswers(root, replies);
  for (const reply of replies) {
    if (isPublicOnly ? reply.visibility !== "public" : !isForEveryone(reply)) barred.add(reply.id);
  }
  return isForEveryone(root) ? replies.filter(({ id }) => !barred.has(id)) : [];
}

/**
 * Whether the server may have left replies out. It applies its cap before it drops what a visitor may not see,
 * so a short answer proves nothing, but each toot's own count of replies gives a cut away.
 */
export function mayBeCut(root: Toot, replies: readonly Toot[], reader: keyof typeof CAP): boolean {
  if (replies.length === CAP[reader]) return true;
  // With a token, what is missing is what the owner has muted or blocked.
  if (reader === "token") return false;
  const given = byParent(replies);
  return [root, ...replies].some((toot) => toot.replies > (given.get(toot.id)?.length ?? 0));
}

/**
 * The comments in reading order. The walk starts at the toot and passes only through comments that are shown,
 * so whatever hangs beneath a private, hidden or absent reply is never reached.
 */
export function placeComments({ id, server, comments }: Thread, hidden: HiddenList): PlacedComment[] {
  const children = byParent(comments.toSorted((a, b) => (a.createdAt + a.id < b.createdAt + b.id ? -1 : 1)));
  const seen = new Set([id]);
  const placed: PlacedComment[] = [];
  const waiting: PlacedComment[] = [];
  const queueBeneath = (parent: Comment | undefined, depth: number): void => {
    for (const comment of children.get(parent?.id ?? id)?.toReversed() ?? []) waiting.push({ comment, parent, depth });
  };
  queueBeneath(undefined, 0);
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { comment, depth } = next;
    if (seen.has(comment.id)) continue;
    seen.add(comment.id);
    if (isHidden(hidden, server, comment.id, comment.names)) continue;
    placed.push(next);
    queueBeneath(comment, depth + 1);
  }
  return placed;
}

function byParent<Item extends { readonly parentId: string }>(items: readonly Item[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(item.parentId) ?? [];
    group.push(item);
    groups.set(item.parentId, group);
  }
  return groups;
}
