// Sends each post once: claim, look, send, record.
import {
  type Announcement,
  type Channel,
  isOutcomeUnknown,
  KeySpent,
  Rejected,
  type Send,
} from "../networks/network.ts";
import { SECOND_LOOK_AFTER } from "../ledger/lease.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import { nameOf } from "../ledger/records.ts";
import { NetworkError, RateLimited } from "../net/errors.ts";
import { SHORT_WAIT } from "../net/rate-limit.ts";
import { digest } from "../runtime/digest.ts";
import { Interrupted, messageOf, UserError } from "../runtime/errors.ts";
import { SECOND } from "../runtime/time.ts";
import { Claims } from "./claims.ts";
import { announcementsOf, recordReceipt, withoutExisting } from "./receipts.ts";
import type { Run } from "./run.ts";

const MOST_SENDS = 2;
const MOST_REFUSALS = 3;

/** For a request that is known to have had no effect. */
function waitBeforeRetry(error: unknown, now: number): number {
  if (error instanceof RateLimited) return error.until - now;
  return error instanceof NetworkError ? 3 * SECOND : Infinity;
}

export class Publisher {
  readonly #run: Run;
  readonly #channel: Channel;
  readonly #claims: Claims;
  /** Posts whose message may be on its way. Their claims are left to run out. */
  readonly #inDoubt = new Set<PostRecord>();

  constructor(run: Run, channel: Channel) {
    this.#run = run;
    this.#channel = channel;
    this.#claims = new Claims(run, channel.id);
  }

  /** Rejects with what stops the whole channel. The posts not yet sent are then back in the queue. */
  async publish(records: readonly PostRecord[]): Promise<void> {
    let reason = "another run was at work";
    try {
      const held = await this.#claims.acquire(records);
      for (const announcement of await withoutExisting(this.#run, this.#channel, announcementsOf(this.#run, held))) {
        await this.#publishOne(announcement);
      }
    } catch (error) {
      // In our own words: a service's may hold a secret, and the gist holds none.
      reason =
        error instanceof UserError
          ? "the run failed; its log says why"
          : "the run was cut short; the next one tries again";
      throw error;
    } finally {
      for (const record of records) this.#conclude(record, reason);
    }
  }

  #conclude(record: PostRecord, reason: string): void {
    const delivery = record.channels[this.#channel.id];
    const more = { channel: this.#channel.name, link: delivery?.statusUrl };
    if (this.#claims.holds(record)) {
      if (this.#inDoubt.has(record) || delivery?.sending)
        reason = "no clear answer came; the next run finds out what became of it";
      else this.#claims.release(record, { reason });
      this.#run.report.tell(record, "queued", reason, more);
    } else if (delivery?.run !== this.#run.run) {
      this.#run.report.tell(record, delivery?.state === "announced" ? "mapped" : "queued", "another run had it", more);
    }
  }

  async #publishOne(announcement: Announcement): Promise<void> {
    const { record } = announcement;
    const { report } = this.#run;
    if (record.channels[this.#channel.id]?.sending) return this.#giveUpOn(record, "A run was killed while sending it.");
    try {
      await this.#sendOnce(announcement, await this.#channel.prepare([announcement]));
    } catch (error) {
      if (!(error instanceof Rejected) || this.#inDoubt.has(record)) throw error;
      this.#claims.release(record, { reason: "the message was refused; the run's log says why", rejected: true });
      report.tell(record, "failed", error.problem, { channel: this.#channel.name });
      const fix = `${error.fix} The post stays queued; mark-seen: true gives it up.`;
      report.fail(new UserError(`${nameOf(record)} was not sent to ${this.#channel.name}. ${error.problem}`, fix));
    }
  }

  async #sendOnce(announcement: Announcement, send: Send): Promise<void> {
    const { record } = announcement;
    const { runtime } = this.#run;
    const tries = { sends: 0, refusals: 0 };
    while (tries.sends < MOST_SENDS && (await this.#getReady(record))) {
      try {
        const receipt = await send(`tootback-${digest(record.key, this.#roundOf(record))}`);
        return recordReceipt(this.#run, this.#channel, announcement, receipt, "sent");
      } catch (error) {
        if (error instanceof Interrupted) {
          this.#inDoubt.add(record);
          throw error;
        }
        if (isOutcomeUnknown(error)) {
          if (await this.#isSettledAfterDoubt(announcement, error, ++tries.sends === MOST_SENDS)) return;
          continue;
        }
        this.#claims.amend(record, { sending: undefined });
        if (error instanceof KeySpent) {
          // If the spent key was this post's last try, the owner has just deleted that toot, and wants no other.
          if (this.#claims.takenOver.has(record) || this.#inDoubt.has(record)) return this.#acceptDeletion(record);
          if (++tries.sends === MOST_SENDS) throw error;
          await this.#run.state.update(() => this.#claims.amend(record, { round: this.#roundOf(record) + 1 }));
          continue;
        }
        const wait = waitBeforeRetry(error, runtime.clock.now());
        if (wait > SHORT_WAIT || ++tries.refusals === MOST_REFUSALS) throw error;
        await runtime.clock.sleep(wait);
      }
    }
  }

  /** Resolves with whether the post is still ours to send. What cannot be looked for afterwards is noted beforehand. */
  async #getReady(record: PostRecord): Promise<boolean> {
    if (!(await this.#claims.maySend(record))) return false;
    if (this.#channel.find) return true;
    try {
      await this.#run.state.update(() => this.#claims.amend(record, { sending: true }));
    } catch (error) {
      this.#claims.amend(record, { sending: undefined });
      throw error;
    }
    return this.#claims.holds(record);
  }

  #roundOf(record: PostRecord): number {
    return record.channels[this.#channel.id]?.round ?? 0;
  }

  async #isSettledAfterDoubt(announcement: Announcement, error: unknown, isLastTry: boolean): Promise<boolean> {
    const { record } = announcement;
    if (!this.#channel.find) {
      this.#giveUpOn(record, messageOf(error));
      return true;
    }
    this.#inDoubt.add(record);
    if (await this.#turnsUp(announcement)) return true;
    if (isLastTry)
      this.#run.report.warn(`${messageOf(error)} ${nameOf(record)} was not found there; the next run looks again.`);
    return false;
  }

  async #turnsUp(announcement: Announcement): Promise<boolean> {
    const isFound = async (): Promise<boolean> =>
      (await withoutExisting(this.#run, this.#channel, [announcement], "sent")).length === 0;
    if (await isFound()) return true;
    await this.#run.runtime.clock.sleep(SECOND_LOOK_AFTER);
    return isFound();
  }

  #giveUpOn(record: PostRecord, cause: string): void {
    const { name } = this.#channel;
    const reason = "no clear answer came, so it is not sent again";
    this.#claims.release(record, { state: "announced", reason });
    this.#run.report.tell(record, "failed", reason, { channel: name });
    this.#run.report.warn(
      `${nameOf(record)} may or may not have reached ${name}. ${cause} It is not sent again, since that could double it: have a look there.`,
    );
  }

  #acceptDeletion(record: PostRecord): void {
    const round = this.#roundOf(record) + 1;
    this.#claims.release(record, { state: "old", reason: "its toot was deleted", round });
    this.#run.report.tell(record, "skipped", "its toot was deleted");
    this.#run.report.warn(
      `The toot for ${nameOf(record)} was sent and then deleted. For another, run once with post-url: ${record.urls[0]}`,
    );
  }
}
