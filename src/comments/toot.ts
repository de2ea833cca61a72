// Reads a server's status. Checked by hand, because a schema library would not fit the element's size budget.
import { webUrl } from "../formats/hosts.ts";

/** A custom emoji's code, without colons, to its picture. */
export type Emojis = ReadonlyMap<string, string>;

export interface Author {
  readonly id: string;
  readonly name: string;
  /** `@user@host` */
  readonly handle: string;
  readonly url?: string;
  readonly avatar?: string;
  readonly emojis: Emojis;
}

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

/** Every address in it is `http` or `https`. Every text in it is still hostile. */
export interface Toot {
  readonly id: string;
  readonly parentId: string;
  readonly url?: string;
  readonly uri?: string;
  /** `local` for a toot that must not leave its server, whatever else it says. */
  readonly visibility: string;
  /** In ISO form, or "". */
  readonly createdAt: string;
  readonly isEdited: boolean;
  readonly language?: string;
  readonly author: Author;
  readonly html: string;
  readonly warning: string;
  readonly isSensitive: boolean;
  readonly emojis: Emojis;
  readonly attachments: readonly Attachment[];
  readonly poll?: Poll;
  readonly replies: number;
  readonly boosts: number;
  readonly favourites: number;
}

// Far beyond any real reply. More could keep a parser busy for minutes.
const MAX_HTML = 100_000;

type Fields = Readonly<Record<string, unknown>>;

export const fieldsOf = (value: unknown): Fields => (typeof value === "object" && value ? (value as Fields) : {});
const list = (value: unknown): Fields[] => (Array.isArray(value) ? value.map(fieldsOf) : []);
const text = (value: unknown): string => (typeof value === "string" ? value : "");
const address = (value: unknown): string | undefined => webUrl(text(value))?.href;
const amount = (value: unknown): number => (Number.isSafeInteger(value) ? Math.max(0, Number(value)) : 0);

// GoToSocial shows a token's owner the replies that wait for their approval, marked only by a note in the text.
const AWAITS_APPROVAL = /gts-pending-reply|Note from [^<]*pending your approval/;

export function languageTag(value: unknown): string | undefined {
  return /^[a-z]{2,3}(?:-[a-z\d]{2,8}){0,3}$/i.exec(text(value))?.[0];
}

/** `undefined` for what is no status. `server` is the origin that gave it. */
export function readToot(value: unknown, server: string): Toot | undefined {
  const status = fieldsOf(value);
  const author = readAuthor(fieldsOf(status.account), server);
  if (!text(status.id) || !author) return undefined;
  const created = new Date(text(status.created_at));
  return {
    id: text(status.id),
    parentId: text(status.in_reply_to_id),
    url: address(status.url) ?? address(status.uri),
    uri: address(status.uri),
    visibility: status.local_only || AWAITS_APPROVAL.test(text(status.content)) ? "withheld" : text(status.visibility),
    createdAt: Number.isNaN(created.getTime()) ? "" : created.toISOString(),
    isEdited: !!status.edited_at,
    language: languageTag(status.language),
    author,
    html: text(status.content).slice(0, MAX_HTML),
    warning: text(status.spoiler_text).trim(),
    isSensitive: !!status.sensitive,
    emojis: readEmojis([...list(status.emojis), ...list(fieldsOf(status.poll).emojis)]),
    attachments: list(status.media_attachments).slice(0, 16).flatMap(readAttachment),
    poll: readPoll(fieldsOf(status.poll)),
    replies: amount(status.replies_count),
    boosts: amount(status.reblogs_count),
    favourites: amount(status.favourites_count),
  };
}

/** The replies in the answer to `/context`, or `undefined` if it is no such answer. */
export function readReplies(context: unknown, server: string): Toot[] | undefined {
  const { descendants } = fieldsOf(context);
  return Array.isArray(descendants) ? descendants.flatMap((status) => readToot(status, server) ?? []) : undefined;
}

function readAuthor(account: Fields, server: string): Author | undefined {
  const acct = text(account.acct).replace(/\s/g, "");
  if (!text(account.id) || !acct) return undefined;
  const name = text(account.display_name).trim();
  return {
    id: text(account.id),
    // A name of only invisible characters would leave a link that nobody can see or hear.
    name: /[^\p{C}\p{Z}\p{M}]/u.test(name) ? name : acct.replace(/(?!^)@.*/, ""),
    handle: acct.includes("@") ? `@${acct}` : `@${acct}@${new URL(server).host}`,
    url: address(account.url),
    avatar: address(account.avatar_static) ?? address(account.avatar),
    emojis: readEmojis(list(account.emojis)),
  };
}

function readEmojis(emojis: readonly Fields[]): Emojis {
  return new Map(
    emojis.flatMap((emoji) => {
      const picture = address(emoji.static_url) ?? address(emoji.url);
      return picture ? [[text(emoji.shortcode), picture] as const] : [];
    }),
  );
}

function readAttachment(media: Fields): Attachment[] {
  const type = text(media.type);
  // A file that the server could not fetch has the type "unknown", and only its remote address works.
  const url = (type === "unknown" ? undefined : address(media.url)) ?? address(media.remote_url);
  const { width, height } = fieldsOf(fieldsOf(media.meta).small);
  const description = text(media.description).trim();
  const preview = address(media.preview_url);
  return url ? [{ type, url, preview, description, width: amount(width), height: amount(height) }] : [];
}

function readPoll(poll: Fields): Poll | undefined {
  const options = list(poll.options)
    .slice(0, 50)
    .map(({ title, votes_count: votes }) => ({
      title: text(title),
      votes: typeof votes === "number" ? amount(votes) : undefined,
    }));
  return options.length > 0 ? { options, voters: amount(poll.voters_count) || amount(poll.votes_count) } : undefined;
}
