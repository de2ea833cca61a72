// Gathers all that the planner needs from the network and the disk, so that it can be pure.
import { resolve } from "node:path";
import { redirectsOf } from "../blog/pages.ts";
import type { Post } from "../blog/post.ts";
import type { SourceMatch } from "../blog/sources.ts";
import { isLoopback } from "../formats/hosts.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import { accountDeliveries, timeOf } from "../ledger/records.ts";
import { Rows } from "../ledger/rows.ts";
import { once } from "../runtime/once.ts";
import { type Match, matchPosts } from "./match.ts";
import type { Evidence } from "./move-rules.ts";
import type { PlanInput, SourceFacts } from "./plan.ts";
import type { ParsedFeed } from "./read-feeds.ts";
import { filterOf, needsAttention, type Step } from "./reconsider.ts";
import { readRequests, type RequestedPost } from "./requests.ts";
import type { Run, RunAccount } from "./run.ts";

const MOST_REDIRECTS_ASKED = 20;

export type FindSource = (post: Post) => SourceMatch;

export interface Facts {
  readonly match: Match;
  readonly listed: ReadonlyMap<PostRecord, Post>;
  readonly requested: readonly RequestedPost[];
  /** What `posts-dir` says of the posts that the run may decide on or send. */
  readonly sources: ReadonlyMap<PostRecord, SourceMatch>;
  /** Reads `posts-dir` on the first call, which an idle run never makes. */
  readonly openSources: () => Promise<FindSource>;
}

export async function gatherFacts(run: Run, feeds: readonly ParsedFeed[], workspace: string): Promise<Facts> {
  const { settings, report } = run;
  for (const { warnings, problem } of feeds) {
    for (const warning of warnings) report.warn(warning);
    if (problem) report.fail(problem);
  }
  const folder = settings.postsDir && resolve(workspace, settings.postsDir);
  const posts = feeds.flatMap((feed) => feed.posts);
  const openSources = once(() => sourcesIn(folder, posts));
  const match = await matchWithEvidence(run, feeds, openSources);
  const listed = new Map(match.posts.map(({ record, post }) => [record, post]));
  const requested = await readRequests(run, listed, openSources);

  const steps = run.accounts.map((account) => stepOf(run, account));
  const wanted = match.posts.filter((matched) => steps.some((step) => needsAttention(matched, step)));
  const sources = new Map<PostRecord, SourceMatch>();
  for (const { record, post } of [...wanted, ...requested]) if (post) sources.set(record, (await openSources())(post));
  return { match, listed, requested, sources, openSources };
}

export async function sourcesIn(folder: string | undefined, posts: readonly Post[]): Promise<FindSource> {
  if (!folder) return () => ({});
  const { openSources } = await import("../blog/sources.ts");
  const sources = await openSources(folder, posts);
  return (post) => sources.match(post);
}

/** Evidence costs reads and requests, so it is fetched only when a post looks new without it. */
async function matchWithEvidence(
  run: Run,
  feeds: readonly ParsedFeed[],
  sources: Facts["openSources"],
): Promise<Match> {
  const { settings, state, runtime } = run;
  const matchWith = (evidence?: Evidence): Match => matchPosts(feeds, state.ledger, run.now(), evidence);
  const plain = matchWith();
  const newcomer = plain.posts.find(({ change }) => change === "new");
  if (!newcomer) return plain;

  // Besides those that have just left: a redated post seems to have fallen off the end, and a new feed has no known posts.
  const listed = new Set(plain.posts.map(({ record }) => record));
  const isNewFeed = run.feeds.some((key) => !state.ledger.posts.some((record) => record.feeds.includes(key)));
  const unlisted = state.ledger.posts.filter(
    (record) => !listed.has(record) && record.feeds.some((key) => isNewFeed || run.feeds.includes(key)),
  );
  const newestFirst = (records: readonly PostRecord[]): PostRecord[] =>
    records.toSorted((a, b) => timeOf(b) - timeOf(a));
  const suspects = [...new Set([...newestFirst(plain.justLeft), ...newestFirst(unlisted)])];
  const isOnThisMachine = isLoopback(new URL(newcomer.post.url));
  const asked = suspects
    .filter(({ urls }) => settings.checkPage && isLoopback(new URL(urls[0])) === isOnThisMachine)
    .slice(0, MOST_REDIRECTS_ASKED);
  if (asked.length === 0 && !settings.postsDir) return plain;
  const answers = asked.map(async (record) => [record, await redirectsOf(record.urls[0], runtime.http)] as const);
  const [findSource, ...redirects] = await Promise.all([sources(), ...answers]);
  const fileOf = (post: Post): string | undefined => {
    // With a warning, the file is only one of several that may be the post's.
    const { source, warning } = findSource(post);
    return warning ? undefined : source?.path;
  };
  return matchWith({ redirects: new Map(redirects), fileOf });
}

function stepOf({ state, workflowRun, settings, now }: Run, { key }: RunAccount): Step {
  return { ledger: state.ledger, account: key, workflowRun, filter: filterOf(settings), now: now() };
}

export function planInput(run: Run, account: RunAccount, facts: Facts): PlanInput {
  const rows = new Rows(run.state, account.format);
  const [sources, named] = [new Map<PostRecord, SourceFacts>(), new Set<PostRecord>()];
  const declined = new Map<PostRecord, string>();
  for (const [record, { source }] of facts.sources) {
    const own = source && account.frontMatterIn(source);
    if (source) sources.set(record, { ...source, notHere: own?.off });
    const row = rows.for(facts.listed.get(record)?.url ?? record.urls[0]);
    const isOwnersRow = row && !accountDeliveries(record).some(({ statusId }) => statusId === row.statusId);
    if (isOwnersRow || own?.announcement) named.add(record);
  }
  for (const record of new Set([...facts.sources.keys(), ...run.state.ledger.posts.filter(({ draft }) => draft)])) {
    const { own } = facts.sources.get(record)?.source ?? record.draft ?? {};
    const why = account.declines?.(own?.visibility ?? run.settings.visibility);
    if (why) declined.set(record, why);
  }
  const requests = facts.requested.flatMap(({ record, requests: byAccount }) => {
    const request = byAccount.get(account.key);
    return request ? [[record, request] as const] : [];
  });
  return {
    ...stepOf(run, account),
    settings: run.settings,
    feeds: run.feeds,
    match: facts.match,
    sources,
    named,
    declined,
    requests: new Map(requests),
    hasSearchedClaims: account.error === undefined,
  };
}
