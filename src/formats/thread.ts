// A post's replies as plain JSON, in one shape for every network.
// Every address in it is `http` or `https`. Every text in it, `html` above all, is still a stranger's.

export type NetworkName = "mastodon";

/** Where a thread can be read. */
export interface ThreadRef {
  readonly network: NetworkName;
  /** The origin of the API. */
  readonly server: string;
  readonly id: string;
  /** The address for people. */
  readonly url: string;
}

/** The post that opens a thread. */
export interface ThreadHead extends ThreadRef {
  readonly owner: Author;
  readonly boosts: number;
  readonly likes: number;
  /** The server's count of direct replies. It tells whether there are any, and is not the number of comments. */
  readonly replyCount: number;
}

export interface Thread extends ThreadHead {
  /** Only what anyone may see, and nothing from beneath the rest. Each reply comes after its parent. */
  readonly replies: readonly Reply[];
  /** The counts or the server's cap suggest more replies than came. */
  readonly mayHaveMore: boolean;
  /** The answer was whole and under the server's cap, so a reply that it lacks is gone. */
  readonly isComplete: boolean;
}

/** `deleted` also stands for a post that is not public. `closed` is a server that lets no visitor read. */
export type ThreadResult =
  | { readonly state: "ok"; readonly thread: Thread }
  | { readonly state: "deleted" | "closed" | "unreachable"; readonly reason?: string };

export interface Reply {
  readonly id: string;
  readonly parentId: string;
  readonly url?: string;
  readonly uri?: string;
  /** In ISO form, or "". */
  readonly createdAt: string;
  readonly isEdited: boolean;
  readonly isUnlisted: boolean;
  readonly language?: string;
  readonly author: Author;
  readonly html: string;
  readonly warning: string;
  readonly isSensitive: boolean;
  readonly emojis: Emojis;
  readonly attachments: readonly Attachment[];
  readonly poll?: Poll;
  readonly likes: number;
}

export interface Author {
  readonly id: string;
  readonly name: string;
  readonly handle: string;
  readonly url?: string;
  readonly avatar?: string;
  readonly emojis: Emojis;
  /** Their profile has #nobot, #nobridge or #noarchive. */
  readonly refusesArchive: boolean;
}

/** From a custom emoji's code, without colons, to its picture. */
export type Emojis = Readonly<Record<string, string>>;

export interface Attachment {
  readonly type: string;
  readonly url: string;
  readonly preview?: string;
  readonly description: string;
  readonly width: number;
  readonly height: number;
}

export interface Poll {
  readonly voters: number;
  /** A server may keep the votes secret until the poll ends. */
  readonly options: readonly { readonly title: string; readonly votes?: number }[];
}

/** The items that hang from `rootId` through items that are kept, each once, depth first, siblings in the given order. */
export function walkReplies<Item extends Pick<Reply, "id" | "parentId">>(
  rootId: string,
  items: readonly Item[],
  isKept: (item: Item) => boolean = () => true,
): Item[] {
  const children = new Map<string, Item[]>();
  for (const item of items.toReversed()) {
    if (!children.has(item.parentId)) children.set(item.parentId, []);
    children.get(item.parentId)?.push(item);
  }
  const seen = new Set([rootId]);
  const kept: Item[] = [];
  const waiting = [...(children.get(rootId) ?? [])];
  for (let item = waiting.pop(); item; item = waiting.pop()) {
    if (seen.has(item.id)) continue;
    seen.add(item.id);
    if (!isKept(item)) continue;
    kept.push(item);
    waiting.push(...(children.get(item.id) ?? []));
  }
  return kept;
}
