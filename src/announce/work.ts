// All that a run does once it has read the feeds and the gist. One part's trouble stops no other.
import { accountRecord } from "../ledger/records.ts";
import { RateLimited } from "../net/errors.ts";
import { describeFailure, Interrupted, TransientError, UserError } from "../runtime/errors.ts";
import { once } from "../runtime/once.ts";
import { count } from "../runtime/text.ts";
import { DAY, isoTime } from "../runtime/time.ts";
import { deliverTo } from "./deliver-others.ts";
import { deliverToots, lookForClaimed, type Selection } from "./deliver.ts";
import { openDrafting } from "./drafting.ts";
import { mapExistingToots } from "./existing-toots.ts";
import { type FeedCopy, listingsOf } from "./listing.ts";
import { LivePages } from "./live-pages.ts";
import { explainOldPosts } from "./old-posts.ts";
import { queueOf } from "./queue.ts";
import { recognise } from "./recognise.ts";
import type { Run } from "./run.ts";
import { takeIn } from "./take-in.ts";
import { isUnchanged, markTakenIn } from "./unchanged.ts";

const LONGEST_OUTAGE = 3 * DAY;

export async function work(run: Run, copies: readonly FeedCopy[], workspace: string): Promise<void> {
  const { settings, state, report } = run;
  const listings = isUnchanged(run, copies) ? [] : await listingsOf(copies);
  for (const { warnings, problem } of listings) {
    for (const warning of warnings) report.warn(warning);
    if (problem) report.fail(problem);
  }

  let isStopped = false;
  /** Resolves with what went wrong, once it is in the report. */
  const attempt = async (part: () => Promise<unknown>): Promise<unknown> => {
    try {
      if (!isStopped) await part();
      return undefined;
    } catch (error) {
      isStopped = error instanceof Interrupted;
      report.trouble(error);
      return error;
    }
  };

  let trouble = await attempt(() => lookForClaimed(run));
  let sightings = recognise(listings, state.ledger);
  const posts = sightings.map(({ post }) => post);
  const drafting = once(() => openDrafting(settings, workspace, posts));
  if (settings.postsDir && sightings.some(({ record }) => !record)) {
    const { match } = await drafting();
    sightings = recognise(listings, state.ledger, (post) => match(post).source?.path);
  }
  const intake = await takeIn(run, sightings, drafting);
  const { listed, held } = intake;
  const selection: Selection = { pages: new LivePages(run, (record) => listed.has(record)), held, picked: [] };

  trouble ??= await attempt(async () => {
    await mapExistingToots(run, listings);
    const { postUrl } = settings;
    if (postUrl !== undefined) {
      const { requestPost } = await import("./requested-post.ts");
      await attempt(async () => requestPost(run, postUrl, listed, await drafting()));
    }
    await deliverToots(run, selection);
    if (!settings.syncEdits) return;
    const room = settings.maxPosts - selection.picked.length;
    await (await import("./sync-edits.ts")).syncEdits(run, listed, room, drafting);
  });
  if (!isStopped) trackOutage(run, trouble);
  for (const other of run.others) await attempt(() => deliverTo(other, run, selection, trouble !== undefined));
  if (settings.answerMentions) await attempt(() => answerMentions(run));

  report.queuedCount = queueOf(run, run.account).length - report.plannedToots;
  // A refused token changes nothing: the next run finds the same posts new.
  const isRefused = trouble instanceof UserError && !state.hasWritten && run.others.length === 0;
  if (!isRefused) explainOldPosts(run, intake);
  if (settings.dryRun || isRefused) return;
  if (listings.length > 0 && !listings.some(({ problem }) => problem)) markTakenIn(run, copies);
  await record(run);
}

/** A server that stays away, or whose certificate has expired, needs the owner after all. */
function trackOutage({ state, account, report, settings, now }: Run, trouble: unknown): void {
  const record = accountRecord(state.ledger, account);
  if (trouble === undefined) delete record.troubleSince;
  if (!(trouble instanceof TransientError)) return;
  record.troubleSince ??= isoTime(now());
  if (now() - Date.parse(record.troubleSince) < LONGEST_OUTAGE) return;
  report.fail(
    new UserError(
      `No run has got through since ${record.troubleSince.slice(0, 10)}: ${trouble.message}`,
      `check that ${settings.mastodonUrl} is up, or set mastodon-url and mastodon-token to another server. Queued posts wait.`,
    ),
  );
}

async function answerMentions(run: Run): Promise<void> {
  const { settings, state, runtime, report } = run;
  const [{ MentionPass }, { AnswerAllowance }] = await Promise.all([
    import("../networks/mastodon/mentions/answer-mentions.ts"),
    import("../networks/mastodon/mentions/allowance.ts"),
  ]);
  const { checkPage, dryRun } = settings;
  const session = await run.mastodon();
  const pass = new MentionPass({
    state,
    session,
    runtime,
    author: run,
    allowance: new AnswerAllowance(),
    checkPage,
    dryRun,
  });
  try {
    await pass.run();
  } finally {
    const { answered, hasMore } = pass.tally;
    if (answered > 0) report.note(`${dryRun ? "Would answer" : "Answered"} ${count(answered, "question")}.`);
    if (hasMore) report.note("More questions wait for the next run.");
  }
}

async function record({ state, report }: Run): Promise<void> {
  try {
    await state.save();
  } catch (error) {
    const sent = report.posted.map(({ url, statusUrl }) => `\n  ${statusUrl} for ${url}`).join("");
    if (sent === "" && error instanceof RateLimited) return report.trouble(error);
    if (sent === "") throw error;
    report.errors.push(
      `These toots were sent, but could not be recorded. The next run finds and maps them, and does not send them again:${sent}\n${describeFailure(error)}`,
    );
  }
}
