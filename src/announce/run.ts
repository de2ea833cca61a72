import type { Session } from "../networks/mastodon/session.ts";
import type { OtherChannel } from "../notifiers/index.ts";
import type { Author } from "../ledger/records.ts";
import type { State } from "../ledger/state.ts";
import type { Runtime } from "../net/runtime.ts";
import type { AnnounceSettings } from "../settings/announce.ts";
import type { Report } from "./report.ts";
import { filterOf, type Judge } from "./second-chance.ts";

/** What the steps of one run share. */
export interface Run extends Author {
  readonly settings: AnnounceSettings;
  readonly runtime: Runtime;
  readonly state: State;
  readonly report: Report;
  /** The Mastodon account's key in the ledger. */
  readonly account: string;
  readonly others: readonly OtherChannel[];
  /** The workflow run that this step is part of. */
  readonly workflowRun?: string;
  /** The keys of this step's feeds. */
  readonly feeds: readonly string[];
  /** When all waiting for deploys, the feed and pages must end. */
  readonly deadline: number;
  /** Connects on the first call: a run with nothing to send never calls Mastodon. */
  mastodon(): Promise<Session>;
}

export function judgeOf({ state, account, workflowRun, settings, now }: Run): Judge {
  return { ledger: state.ledger, account, workflowRun, filter: filterOf(settings), now: now() };
}
