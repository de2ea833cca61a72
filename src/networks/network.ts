import type { Draft } from "../formats/draft.ts";
import type { Delivery, PostRecord } from "../ledger/ledger.ts";
import { NetworkError } from "../net/errors.ts";
import { TransientError, UserError } from "../runtime/errors.ts";

/** A post on its way to a channel. */
export interface Announcement {
  readonly record: PostRecord;
  readonly draft: Draft;
  /** The post's toot, if it has one by now. */
  readonly tootUrl?: string;
}

/** What the ledger keeps of a sent message. */
export type Receipt = Pick<Delivery, "statusId" | "statusUrl" | "postedAt" | "wrote" | "reason">;

/** Only what differs between networks. */
export interface Channel {
  /** Its key in the ledger. It names the account, and holds no secret. */
  readonly id: string;
  readonly name: string;
  /** Looks for messages that are there already, by their records. A channel that cannot is never sent a post again after an unclear answer. */
  find?(announcements: readonly Announcement[]): Promise<Map<PostRecord, Receipt>>;
  /** What a dry run shows. */
  describe(announcement: Announcement): string;
  /** Does the slow part, such as an upload, and returns the one request that makes the message public. */
  prepare(announcements: Bundle): Promise<Send>;
  /** For a channel to which a repeat does no harm: which posts go in one request. Its posts need no claim. */
  bundle?(announcements: readonly Announcement[]): Bundle[];
}

/** Takes the idempotency key. */
export type Send = (key: string) => Promise<Receipt>;

export type Bundle = readonly [Announcement, ...Announcement[]];

/** The request may or may not have taken effect. */
export class OutcomeUnknown extends TransientError {
  override readonly name = "OutcomeUnknown";
}

export function isOutcomeUnknown(error: unknown): boolean {
  return error instanceof OutcomeUnknown || (error instanceof NetworkError && error.mayHaveArrived);
}

/** The service refused this message. Others may still go through. */
export class Rejected extends UserError {
  override readonly name = "Rejected";
}

/** The idempotency key belongs to a message that was sent and has been deleted since. */
export class KeySpent extends TransientError {
  override readonly name = "KeySpent";
}
