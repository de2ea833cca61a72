// One run: settle, read, plan, publish, record.
import { randomUUID } from "node:crypto";
import type { PostRecord } from "../ledger/ledger.ts";
import { openStore } from "../ledger/open-store.ts";
import { followOwnersRows } from "../ledger/owners-rows.ts";
import { accountRecord, addOnce } from "../ledger/records.ts";
import { State } from "../ledger/state.ts";
import { RateLimited } from "../net/errors.ts";
import { describeFailure, Interrupted, PassingError, UserError } from "../runtime/errors.ts";
import { once } from "../runtime/once.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { SECOND } from "../runtime/time.ts";
import type { AnnounceSettings } from "../settings/announce.ts";
import { identify } from "./account.ts";
import { awaitFeeds } from "./await-feeds.ts";
import { deliverToots, type Selection } from "./deliver.ts";
import { type Drafting, openDrafting } from "./drafting.ts";
import type { Listing } from "./listing.ts";
import { LivePages } from "./live-pages.ts";
import type { Origin } from "./origin.ts";
import { ownRecords, queueOf } from "./queue.ts";
import { recognise } from "./recognise.ts";
import { Report } from "./report.ts";
import type { Run } from "./run.ts";
import { settle } from "./settle.ts";
import { type Intake, takeIn } from "./take-in.ts";

/** Never rejects: what went wrong is in the report. */
export async function announce(settings: AnnounceSettings, origin: Origin, given: Runtime): Promise<Report> {
  const report = new Report(given.log);
  const runtime = { ...given, log: report.asLog() };

  if (settings.dryRun) report.note("Dry run: nothing is sent or written.");

  // Reading and writing the gist go on after a stop, to record what was sent.
  const lasting = { ...given.unstoppable(), log: runtime.log };
  const store = openStore(settings, origin, lasting);
  try {
    const deadline = runtime.clock.now() + settings.waitTimeout * SECOND;
    const deployedAt = settings.dryRun ? undefined : await settle(settings, origin, deadline, runtime);
    const opening = State.open(store, lasting);
    const ledger = async (): Promise<State["ledger"]> => (await opening).ledger;
    const [state, listings] = await Promise.all([
      opening,
      awaitFeeds(settings, { ...origin, deadline, deployedAt, ledger }, runtime),
    ]);
    const run: Run = {
      ...(await identify(settings, state.ledger, runtime.http)),
      settings,
      runtime,
      state,
      report,
      deadline,
      feeds: listings.map(({ key }) => key),
      otherChannels: [],
      workflowRun: origin.runId,
      run: `${origin.runId ?? "cli"}-${randomUUID().slice(0, 6)}`,
      now: () => runtime.clock.now(),
    };
    await work(run, listings, origin);
  } catch (error) {
    report.fail(
      error instanceof PassingError ? new UserError(error.message, "run again once the service is back.") : error,
    );
  }
  report.gist = store.gist;
  return report;
}

async function work(run: Run, listings: readonly Listing[], { workspace }: Origin): Promise<void> {
  const { settings, state, report, account } = run;
  for (const { warnings, problem } of listings) {
    for (const warning of warnings) report.warn(warning);
    if (problem) report.fail(problem);
  }
  const sightings = recognise(listings, state.ledger);
  const drafting = once(() =>
    openDrafting(
      settings,
      workspace,
      sightings.map(({ post }) => post),
    ),
  );
  const { listed, held } = await takeIn(run, sightings, drafting);
  const pages = new LivePages(run, (record) => listed.has(record));

  try {
    await mapExistingToots(run, listings);
    const requested = await queueRequested(run, listed, drafting);
    const selection: Selection = { pages, held, requested };
    const room = settings.maxPosts - (await deliverToots(run, selection));
    if (settings.syncEdits) await (await import("./sync-edits.ts")).syncEdits(run, listed, { room, pages, drafting });
  } catch (error) {
    // Nothing has been written yet, and nothing need be: the next run finds the same posts new.
    if (error instanceof UserError && !state.hasWritten) throw error;
    if (error instanceof Interrupted) report.fail(error);
    else report.trouble(error, "The next run tries again.");
  } finally {
    report.queuedCount =
      queueOf(run, account).length -
      report.entries.filter(({ outcome, channel }) => outcome === "would send" && channel === "Mastodon").length;
  }
  if (!settings.dryRun) await record(run);
}

async function queueRequested(
  run: Run,
  listed: Intake["listed"],
  drafting: () => Promise<Drafting>,
): Promise<PostRecord | undefined> {
  if (run.settings.postUrl === undefined) return undefined;
  try {
    return await (await import("./requested-post.ts")).requestPost(run, run.settings.postUrl, listed, await drafting());
  } catch (error) {
    run.report.fail(error);
    return undefined;
  }
}

/** The owner's rows, and at first sight the account's past toots. */
async function mapExistingToots(run: Run, listings: readonly Listing[]): Promise<void> {
  const { state, account, report, runtime } = run;
  for (const post of followOwnersRows(state, ownRecords(run), account, run)) {
    report.tell(post, "mapped", "posts.csv names its toot", { link: post.channels[account]?.statusUrl });
  }
  const { pastTootsMapped } = accountRecord(state.ledger, account);
  const unmapped = listings.filter(({ key }) => !pastTootsMapped.includes(key));
  const incomplete = ownRecords(run).filter(({ channels }) => {
    const own = channels[account];
    return own?.run === run.run && own.statusId !== undefined && !own.statusUrl;
  });
  if (unmapped.length === 0 && incomplete.length === 0) return;

  const { blogRoots, fillInToots, mapPastToots } = await import("./past-toots.ts");
  const session = await run.mastodon();
  if (unmapped.length > 0) {
    const adopted = await mapPastToots(state, session, unmapped.flatMap(blogRoots), { author: run, log: runtime.log });
    for (const { record: post, statusUrl } of adopted)
      report.tell(post, "mapped", "the account has tooted it before", { link: statusUrl });
    addOnce(accountRecord(state.ledger, account).pastTootsMapped, ...unmapped.map(({ key }) => key));
  }
  await fillInToots(state, incomplete, session, run);
}

async function record({ state, report }: Run): Promise<void> {
  try {
    await state.save();
  } catch (error) {
    const sent = report.posted.map(({ url, statusUrl }) => `\n  ${statusUrl} for ${url}`).join("");
    if (sent === "" && error instanceof RateLimited) return report.trouble(error, "The next run tries again.");
    if (sent === "") throw error;
    report.errors.push(
      `These toots were sent, but could not be recorded. The next run finds and maps them, and does not send them again:${sent}\n${describeFailure(error)}`,
    );
  }
}
