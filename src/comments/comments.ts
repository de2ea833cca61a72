// Decides which replies a page shows, and in what order.
import { type HiddenList, isHidden } from "../formats/hidden.ts";
import { type Reply, type Thread, type ThreadRef, walkReplies } from "../formats/thread.ts";
import { withEmojis } from "./content.ts";
import { type Markup, textOf } from "./markup.ts";

/** A reply on a page. */
export interface Comment extends Pick<Reply, "id" | "parentId" | "createdAt" | "url"> {
  readonly authorName: string;
  /** What `hidden.txt` may call it. */
  readonly names: readonly string[];
  /** The reply as a server gave it, or its markup as a prerendered page has it. */
  readonly body: { readonly reply: Reply; readonly isByOwner: boolean } | { readonly markup: readonly Markup[] };
}

export interface PlacedComment {
  readonly comment: Comment;
  readonly parent?: Comment;
  /** 0 for a reply to the post itself. */
  readonly depth: number;
}

/** A thread on a page. Its comments are in any order, and `hidden.txt` has not been applied. */
export interface CommentThread extends ThreadRef, Pick<Thread, "boosts" | "likes" | "mayHaveMore"> {
  readonly comments: readonly Comment[];
}

export function toCommentThread({ replies, owner, ...thread }: Thread, isPublicOnly: boolean): CommentThread {
  const comments = replies
    .filter(({ isUnlisted }) => !isPublicOnly || !isUnlisted)
    .map((reply): Comment => {
      const { id, parentId, createdAt, url, uri, author } = reply;
      const authorName = textOf(withEmojis(author.name, author.emojis)).trim().slice(0, 80) || author.handle;
      const names = [...new Set([url, uri, author.url, author.handle])].filter((name) => name !== undefined);
      return { id, parentId, createdAt, url, authorName, names, body: { reply, isByOwner: author.id === owner.id } };
    });
  return { ...thread, comments };
}

/** The comments in reading order, without those that are hidden or hang beneath a hidden or absent one. */
export function placeComments({ id, server, comments }: CommentThread, hidden: HiddenList): PlacedComment[] {
  const oldestFirst = comments.toSorted((a, b) => (a.createdAt + a.id < b.createdAt + b.id ? -1 : 1));
  const placed = new Map<string, PlacedComment>();
  for (const comment of walkReplies(id, oldestFirst, (each) => !isHidden(hidden, server, each.id, each.names))) {
    const above = placed.get(comment.parentId);
    placed.set(comment.id, { comment, parent: above?.comment, depth: above ? above.depth + 1 : 0 });
  }
  return [...placed.values()];
}
