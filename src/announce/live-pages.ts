import { checkPage, type PageState } from "../blog/pages.ts";
import { hasRunOut } from "../ledger/lease.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import { isPending, nameOf, setDelivery } from "../ledger/records.ts";
import { UserError } from "../runtime/errors.ts";
import { DAY, isoTime, SECOND } from "../runtime/time.ts";
import { withdraw } from "./queue.ts";
import type { Run } from "./run.ts";

const AT_ONCE = 4;
const LONGEST_PAUSE = 30 * SECOND;

function addressOf(record: PostRecord): string {
  return record.draft?.url ?? record.urls[0];
}

/** Keeps the promise that nothing links to a page which does not answer. Each page is settled once a run. */
export class LivePages {
  readonly #run: Run;
  readonly #isListed: (record: PostRecord) => boolean;
  readonly #verdicts = new Map<PostRecord, boolean>();

  constructor(run: Run, isListed: (record: PostRecord) => boolean) {
    this.#run = run;
    this.#isListed = isListed;
  }

  /** The first `room` posts of a queue whose pages are live. A dead page takes up no room. */
  async pick(queue: readonly PostRecord[], room: number): Promise<PostRecord[]> {
    const live: PostRecord[] = [];
    for (let next = 0; next < queue.length && live.length < room;) {
      const batch = queue.slice(next, next + room - live.length);
      next += batch.length;
      await this.#settle(batch.filter((record) => !this.#verdicts.has(record)));
      live.push(...batch.filter((record) => this.#verdicts.get(record)));
    }
    return live;
  }

  async #settle(records: readonly PostRecord[]): Promise<void> {
    const { runtime, deadline, settings, account, now, run } = this.#run;
    let waiting = records;
    for (let pause = 2 * SECOND; waiting.length > 0; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
      const unsettled: PostRecord[] = [];
      for (const [record, page] of await this.#check(waiting)) {
        // A page that an earlier run waited for in vain gets one look, or each run would pay for the whole wait.
        const own = record.channels[account];
        const isFresh = isPending(own)
          ? !own?.deadSince
          : Object.values(record.channels).some((some) => some.run === run);
        const isWorthWaiting = isFresh && this.#isListed(record) && !settings.dryRun;
        if (page.kind === "live") this.#verdicts.set(record, true);
        else if (isWorthWaiting && now() < deadline) unsettled.push(record);
        else this.#giveUp(record, page);
      }
      waiting = unsettled;
      if (waiting.length === 0) return;
      runtime.log.progress(`Waiting for ${waiting.map(addressOf).join(", ")}`);
      await runtime.clock.sleep(Math.min(pause, deadline - now()));
    }
  }

  async #check(records: readonly PostRecord[]): Promise<(readonly [PostRecord, PageState])[]> {
    const { settings, runtime } = this.#run;
    const stateOf = async (record: PostRecord): Promise<PageState> => {
      if (!settings.checkPage && this.#isListed(record)) return { kind: "live" };
      const page = await checkPage(addressOf(record), runtime.http);
      // Even with the check off, a post that was taken down is not announced.
      return settings.checkPage || page.kind === "gone" ? page : { kind: "live" };
    };
    const states = [];
    for (let start = 0; start < records.length; start += AT_ONCE) {
      const batch = records.slice(start, start + AT_ONCE);
      states.push(...(await Promise.all(batch.map(async (record) => [record, await stateOf(record)] as const))));
    }
    return states;
  }

  #giveUp(record: PostRecord, page: Exclude<PageState, { kind: "live" }>): void {
    const run = this.#run;
    const own = record.channels[run.account];
    const url = addressOf(record);
    this.#verdicts.set(record, false);
    const isOurs = own?.state === "queued" || (own?.state === "claimed" && hasRunOut(own, run.now()));
    if (page.kind === "gone" && !this.#isListed(record)) {
      const reason = "it left the feed and its page is gone";
      withdraw(run, record, reason);
      if (!isOurs) return;
      setDelivery(record, run.account, { state: "old", reason, dropped: true }, run);
      return run.report.tell(record, "skipped", reason);
    }
    if (!isOurs) return;

    const reason = `its page is not live: ${page.detail}`;
    if (!own.deadSince)
      setDelivery(record, run.account, { state: "queued", reason, deadSince: isoTime(run.now()) }, run);
    run.report.tell(record, "queued", reason);
    const trouble =
      page.kind === "refused"
        ? new UserError(
            `${url} refuses this machine (${page.detail}), as a bot filter does, so ${nameOf(record)} stays queued.`,
            "let the runner through the filter, or set check-page: false.",
          )
        : new UserError(
            `${url} is not live (${page.detail}), so ${nameOf(record)} stays queued.`,
            "wait for the next run if the deploy is slow. Otherwise correct the link in the feed, take the post out of it, or run once with mark-seen: true.",
          );
    if (own.deadSince && run.now() - Date.parse(own.deadSince) > DAY) run.report.fail(trouble);
    else run.report.warn(trouble.message);
  }
}
