// tootback.json. Objects are loose, so that what a later release adds to version 1 survives an earlier one's write.
import * as v from "valibot";
import { DraftSchema } from "../formats/draft.ts";
import { isWebAddress } from "../formats/hosts.ts";
import { messageOf, UserError } from "../runtime/errors.ts";

export const LEDGER_FILE = "tootback.json";
const VERSION = 1;

const text = v.optional(v.string());
const time = v.pipe(
  v.string(),
  v.check((value) => !Number.isNaN(Date.parse(value)), "Expected a date"),
);
const counter = v.pipe(v.number(), v.safeInteger());
const address = v.pipe(
  v.string(),
  v.check((value) => isWebAddress(value), "Expected an address"),
);

/** When and by which run something last changed. `seq` counts the changes, which tells an old copy from a new one. */
const stamp = { at: time, run: v.string(), seq: counter };

const DeliverySchema = v.looseObject({
  state: v.picklist(["old", "filtered", "queued", "claimed", "announced"]),
  ...stamp,
  reason: text,
  /** Goes up when a deleted toot is sent afresh. Part of the idempotency key. */
  round: v.optional(counter),
  statusId: text,
  statusUrl: text,
  postedAt: v.optional(time),
  /** Digests of the toot as we wrote it, and of the title, teaser and address that it was written from. */
  wrote: v.optional(v.object({ text: v.string(), basis: v.string() })),
  /** The toot is the owner's choice: from a row, front matter or `link`. */
  byOwner: v.optional(v.boolean()),
  /** Filtered by the post's own front matter, so it is announced once that changes. */
  silenced: v.optional(v.boolean()),
  /** Filtered, and old as well, so it is never judged again. */
  fromFirstRun: v.optional(v.boolean()),
  /** The digest of the `include` and `exclude` that were set when it was filtered. */
  filter: text,
  /** Taken out of the queue when it was gone, so it is queued again if it comes back. */
  dropped: v.optional(v.boolean()),
  /** By `post-url`, so no filter or date holds it back. On an announced post: the server could not be asked whether that still exists. */
  requested: v.optional(v.boolean()),
  /** Why it waits for the owner's answer, and the address of the post that it may be. See holds.ts. */
  held: text,
  twin: text,
  /** On a filtered post: "archive", or the hold that it would have had. Only the first step to see a post can tell. */
  doubt: text,
  /** On a claimed post: why it is old, unless the search finds that it was sent. */
  givenUp: text,
  /** It has been held, so `post-url` only releases it: it still obeys its date and its front matter. */
  wasHeld: v.optional(v.boolean()),
  /** Another account took it out of this one's queue. */
  handedOver: v.optional(v.boolean()),
  /** The server was asked for this toot's address, and does not have it. */
  notOnServer: v.optional(v.boolean()),
  deadSince: v.optional(time),
  /** A digest of the webhook that has the message. */
  sentTo: text,
  rejected: v.optional(v.boolean()),
  /** On a channel that cannot be searched: the message may have been sent. */
  sending: v.optional(v.boolean()),
});

const PostRecordSchema = v.looseObject({
  /** The address's key at first sight. It never changes. */
  key: v.string(),
  /** The newest first. */
  urls: v.tupleWithRest([address], address),
  ids: v.array(v.string()),
  title: v.string(),
  date: v.optional(time),
  tags: v.array(v.string()),
  /** A digest of its text, by which it is known at another address. */
  text,
  /** Its file, with `posts-dir`. */
  source: text,
  /** The tags in its front matter, where the feed leaves them out. */
  sourceTags: v.optional(v.array(v.string())),
  /** The feeds that have listed it. None for a post that is known only from its toot. */
  feeds: v.array(v.string()),
  firstSeen: time,
  /** The workflow run that held it for approval. */
  offeredIn: text,
  channels: v.record(v.string(), DeliverySchema),
  draft: v.optional(DraftSchema),
});

const MentionsSchema = v.looseObject({
  /** The notification up to which all are dealt with, and those beyond it that are. */
  cursor: v.string(),
  answered: v.array(v.string()),
  claim: v.optional(v.looseObject({ held: v.boolean(), ...stamp })),
});

const AccountSchema = v.looseObject({
  /** Digests of the account's tokens, so that a run knows its account without asking the server. */
  tokens: v.array(v.string()),
  feeds: v.array(v.string()),
  /** The feeds for which the account's past toots have been mapped. */
  pastTootsMapped: v.array(v.string()),
  /** Since when each digest of `include` and `exclude` has been in use. */
  filters: v.optional(v.record(v.string(), time)),
  /** Since when no run has got through to the server. */
  troubleSince: v.optional(time),
  mentions: v.optional(MentionsSchema),
});

const LedgerSchema = v.looseObject({
  version: v.literal(VERSION),
  /** Counts the writes, which shows a read that lags behind one. */
  revision: counter,
  accounts: v.record(v.string(), AccountSchema),
  posts: v.array(PostRecordSchema),
});

export type Delivery = v.InferOutput<typeof DeliverySchema>;
export type PostRecord = v.InferOutput<typeof PostRecordSchema>;
export type AccountRecord = v.InferOutput<typeof AccountSchema>;
export type Mentions = v.InferOutput<typeof MentionsSchema>;
export type MentionClaim = NonNullable<Mentions["claim"]>;
export type Ledger = v.InferOutput<typeof LedgerSchema>;

/** Only a file that does not exist is an empty ledger. */
export function parseLedger(file: string | undefined): Ledger {
  if (file === undefined) return { version: VERSION, revision: 0, accounts: {}, posts: [] };
  let json: unknown;
  try {
    json = JSON.parse(file.replace(/^\ufeff/, ""));
  } catch (error) {
    throw damaged(`it is not JSON (${messageOf(error)})`);
  }
  if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(VERSION)) }), json)) {
    throw new UserError(
      `${LEDGER_FILE} has format version ${json.version}, from a newer tootback; this one reads version ${VERSION}. It was left untouched.`,
      "use the newest release of tootback in every step that shares these files.",
    );
  }
  const result = v.safeParse(LedgerSchema, json, { abortEarly: true });
  // The file's own object keeps the order of its keys, so writing it back changes nothing.
  if (result.success) return json as Ledger;
  throw damaged(`${v.getDotPath(result.issues[0]) ?? "its content"} is wrong (${result.issues[0].message})`);
}

function damaged(how: string): UserError {
  return new UserError(
    `${LEDGER_FILE} is damaged: ${how}. It was left untouched.`,
    `restore it from the gist's Revisions tab, or delete it: the next run is then a first run, which announces no old post and keeps all rows.`,
  );
}

/** One post a line: small, and a revision's diff shows what a run did. */
export function formatLedger({ posts, ...head }: Ledger): string {
  const lines = posts.map((post) => `    ${JSON.stringify(post)}`).join(",\n");
  return `${JSON.stringify(head, undefined, 2).slice(0, -2)},\n  "posts": [\n${lines}\n  ]\n}\n`;
}
