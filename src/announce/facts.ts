// Gathers all that the planner needs from the network and the disk, so that it can be pure.
import { resolve } from "node:path";
import type { Post } from "../blog/post.ts";
import type { SourceMatch } from "../blog/sources.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import { accountDeliveries } from "../ledger/records.ts";
import { Rows } from "../ledger/rows.ts";
import { once } from "../runtime/once.ts";
import { type MatchedPost, matchPosts } from "./match.ts";
import { filterOf, needsAttention, type PlanInput, type Step } from "./plan.ts";
import type { ParsedFeed } from "./read-feeds.ts";
import { readRequests, type Request } from "./requests.ts";
import type { Run, RunAccount } from "./run.ts";

export type FindSource = (post: Post) => SourceMatch;

export interface Facts {
  /** The feeds' posts, oldest first. */
  readonly posts: readonly MatchedPost[];
  readonly listed: ReadonlyMap<PostRecord, Post>;
  readonly requests: readonly Request[];
  /** What `posts-dir` says of the posts that the run may decide on or send. */
  readonly sources: ReadonlyMap<PostRecord, SourceMatch>;
  /** Reads `posts-dir` on the first call, which an idle run never makes. */
  readonly openSources: () => Promise<FindSource>;
}

export async function gatherFacts(run: Run, feeds: readonly ParsedFeed[], workspace: string): Promise<Facts> {
  const { settings, state, report } = run;
  for (const { warnings, problem } of feeds) {
    for (const warning of warnings) report.warn(warning);
    if (problem) report.fail(problem);
  }
  let posts = matchPosts(feeds, state.ledger, run.now());
  const folder = settings.postsDir && resolve(workspace, settings.postsDir);
  const open = once(() =>
    sourcesIn(
      folder,
      feeds.flatMap((feed) => feed.posts),
    ),
  );
  if (settings.postsDir && posts.some(({ change }) => change === "new")) {
    const find = await open();
    posts = matchPosts(feeds, state.ledger, run.now(), (post) => find(post).source?.path);
  }
  const listed = new Map(posts.map(({ record, post }) => [record, post]));
  const requests = await readRequests(run, listed, open);

  const steps = run.accounts.map((account) => stepOf(run, account));
  const wanted = posts.filter((matched) => steps.some((step) => needsAttention(matched, step)));
  const sources = new Map<PostRecord, SourceMatch>();
  for (const { record, post } of [...wanted, ...requests]) if (post) sources.set(record, (await open())(post));
  return { posts, listed, requests, sources, openSources: open };
}

export async function sourcesIn(folder: string | undefined, posts: readonly Post[]): Promise<FindSource> {
  if (!folder) return () => ({});
  const { openSources } = await import("../blog/sources.ts");
  const sources = await openSources(folder, posts);
  return (post) => sources.match(post);
}

function stepOf({ state, workflowRun, settings, now }: Run, { key }: RunAccount): Step {
  return { ledger: state.ledger, account: key, workflowRun, filter: filterOf(settings), now: now() };
}

export function planInput(run: Run, account: RunAccount, { posts, requests, sources }: Facts): PlanInput {
  const rows = new Rows(run.state, account.format);
  const isOwnersRow = ({ post, record }: MatchedPost): boolean => {
    const row = rows.for(post.url);
    return row !== undefined && !accountDeliveries(record).some(({ statusId }) => statusId === row.statusId);
  };
  const named = posts.filter(
    (matched) => sources.has(matched.record) && (sources.get(matched.record)?.source?.toot ?? isOwnersRow(matched)),
  );
  return {
    ...stepOf(run, account),
    noun: account.format.noun,
    settings: run.settings,
    feeds: run.feeds,
    posts,
    sources,
    named: new Set(named.map(({ record }) => record)),
    requests: new Map(requests.map(({ record, existing }) => [record, existing.get(account.key) ?? "none"])),
    hasSearchedClaims: account.error === undefined,
  };
}
