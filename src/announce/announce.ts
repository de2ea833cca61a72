// One run: settle, read the feeds and the gist, then do the work.
import { otherChannels } from "../notifiers/index.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { openStore } from "../ledger/open-store.ts";
import { newAuthor } from "../ledger/records.ts";
import { State } from "../ledger/state.ts";
import { TransientError, UserError } from "../runtime/errors.ts";
import type { Runtime } from "../net/runtime.ts";
import { SECOND } from "../runtime/time.ts";
import type { AnnounceSettings } from "../settings/announce.ts";
import { identify } from "./account.ts";
import { awaitFeeds } from "./await-feeds.ts";
import type { Origin } from "../workflow/origin.ts";
import { Report } from "./report.ts";
import type { Run } from "./run.ts";
import { waitForDeploy } from "../workflow/wait-for-deploy.ts";
import { work } from "./work.ts";

/** Never rejects: what went wrong is in the report. */
export async function announce(settings: AnnounceSettings, origin: Origin, given: Runtime): Promise<Report> {
  const report = new Report(given.log);
  const runtime = { ...given, log: report.asLog() };
  if (settings.dryRun) report.note("Dry run: nothing is sent or written.");

  // Reading and writing the gist go on after a stop, to record what was sent.
  const uninterruptible = { ...given.uninterruptible(), log: runtime.log };
  const store = openStore(settings, origin, uninterruptible);
  try {
    const deadline = runtime.clock.now() + settings.waitTimeout * SECOND;
    const deployedAt = settings.dryRun ? undefined : await waitForDeploy(settings, origin, deadline, runtime);
    const opening = State.open(store, uninterruptible);
    const ledger = async (): Promise<Ledger> => (await opening).ledger;
    const reading = awaitFeeds(settings, { workspace: origin.workspace, deadline, deployedAt, ledger }, runtime);
    const [state, copies] = await Promise.all([opening, reading]);
    const { account, mastodon } = await identify(settings, state.ledger, runtime.http);
    const run: Run = {
      ...newAuthor(origin.runId ?? "cli", runtime.clock),
      settings,
      runtime,
      state,
      report,
      account,
      mastodon,
      others: otherChannels(settings, account),
      feeds: copies.map(({ key }) => key),
      workflowRun: origin.runId,
      deadline,
    };
    await work(run, copies, origin.workspace);
  } catch (error) {
    report.fail(
      error instanceof TransientError ? new UserError(error.message, "run again once the service is back.") : error,
    );
  }
  report.gist = store.gist;
  return report;
}
