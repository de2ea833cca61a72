import type { Ledger } from "../ledger/ledger.ts";
import type { Runtime } from "../net/runtime.ts";
import { MINUTE, SECOND } from "../runtime/time.ts";
import type { AnnounceSettings } from "../settings/announce.ts";
import { knownAccount } from "./account.ts";
import { type FeedCopy, fetchFeeds, type Listing, listingsOf } from "./listing.ts";
import { recognise } from "./recognise.ts";

const POLL = 15 * SECOND;
// We learn of a deploy some time after it goes live, so a copy cached shortly before may be the new one.
const DOUBTFUL = 2 * MINUTE;
const TRIES_IN_DOUBT = 3;

interface Wait {
  readonly workspace: string;
  readonly deadline: number;
  /** When the deploy ended, if the run follows one. */
  readonly deployedAt: number | undefined;
  ledger(): Promise<Ledger>;
}

/** Reads the feeds, and again while they may not show the deploy yet. */
export async function awaitFeeds(
  settings: AnnounceSettings,
  wait: Wait,
  { clock, http, log }: Runtime,
): Promise<FeedCopy[]> {
  const { deployedAt, deadline, workspace } = wait;
  for (let attempt = 1; ; attempt++) {
    const copies = await fetchFeeds(settings.feed, {
      http,
      workspace,
      mastodonUrl: settings.mastodonUrl,
      fresh: attempt > 1,
    });
    if (deployedAt === undefined) return copies;

    const oldest = Math.max(...copies.map(({ ageSeconds = 0 }) => ageSeconds * SECOND));
    const cachedBefore = deployedAt - (clock.now() - oldest);
    const isWaiting = settings.waitForPost
      ? !hasNews(await listingsOf(copies), await wait.ledger(), settings)
      : oldest > 0 && cachedBefore > (attempt < TRIES_IN_DOUBT ? 0 : DOUBTFUL);
    if (!isWaiting) return copies;

    const why = settings.waitForPost
      ? "The feed has no new post"
      : "A cache serves the feed as it was before the deploy";
    if (clock.now() >= deadline) {
      log[settings.waitForPost ? "info" : "warn"](
        `${why}, and wait-timeout is up. A later run announces what is missing.`,
      );
      return copies;
    }
    if (attempt === 1) log.info(`${why}. Asking again.`);
    await clock.sleep(Math.min(attempt === 1 ? 2 * SECOND : POLL, deadline - clock.now()));
  }
}

/** A post that only another account's step has seen is news too, and so is one that has moved. */
function hasNews(listings: readonly Listing[], ledger: Ledger, settings: AnnounceSettings): boolean {
  if (Object.keys(ledger.accounts).length === 0) return true;
  const account = knownAccount(settings, ledger);
  return recognise(listings, ledger).some(
    ({ record, moved }) => !record || moved || (account && !record.channels[account]),
  );
}
