// `post-url`: the owner asks for a post to be announced.
import { escapeHtml } from "../blog/markup.ts";
import { readPageMeta } from "../blog/page-meta.ts";
import { fetchPage } from "../blog/pages.ts";
import type { Post } from "../blog/post.ts";
import { hostKey } from "../formats/address.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import { followOwnersRows } from "../ledger/owners-rows.ts";
import { indexByAddress, nameOf, newRecord, recordForLink } from "../ledger/records.ts";
import { UserError } from "../runtime/errors.ts";
import type { FindSource } from "./facts.ts";
import type { Existing } from "./plan.ts";
import { isDevelopmentLink } from "./read-feeds.ts";
import { attempt, forEachAccount, type Run } from "./run.ts";

export interface Request {
  /** Not in the ledger yet, for a post that no feed has listed. */
  readonly record: PostRecord;
  /** From the feed, or else from its page. Missing when it needs no announcement. */
  readonly post?: Post;
  /** By account: what has become of the announcement that it has had. */
  readonly existing: ReadonlyMap<string, Existing>;
}

type Listed = ReadonlyMap<PostRecord, Post>;

/** A request that cannot be met is in the report, and is left out. */
export async function readRequests(run: Run, listed: Listed, sources: () => Promise<FindSource>): Promise<Request[]> {
  const { postUrl } = run.settings;
  if (postUrl === undefined) return [];
  const known = recordForLink(indexByAddress([...run.state.ledger.posts, ...listed.keys()]), postUrl);
  const record = known ?? newRecord(postUrl, run.now());
  const existing = await checkExisting(run, record);
  if (run.accounts.every(({ key }) => /there|unknown/.test(existing.get(key) ?? ""))) return [{ record, existing }];

  const requests: Request[] = [];
  await attempt(run.report, async () => {
    const post = listed.get(record) ?? (await postFromPage(run, record.urls[0], known, listed));
    const { problem } = (await sources())(post);
    if (problem) throw new UserError(`${nameOf(record)} was not announced.`, problem);
    requests.push({ record, post, existing });
  });
  return requests;
}

async function checkExisting(run: Run, record: PostRecord): Promise<Map<string, Existing>> {
  const existing = new Map<string, Existing>();
  for (const { key } of run.accounts) {
    followOwnersRows(run.state, [record], key, run);
    if (record.channels[key]?.statusId !== undefined) existing.set(key, "unknown");
  }
  await forEachAccount(run, async (account) => {
    const { statusId, statusUrl } = record.channels[account.key] ?? {};
    if (statusId === undefined) return;
    const opened = await account.open();
    const isThere = (statusUrl && !opened.canGet(statusUrl)) || (await opened.get(statusId));
    existing.set(account.key, isThere ? "there" : "deleted");
  });
  return existing;
}

async function postFromPage(run: Run, url: string, known: PostRecord | undefined, listed: Listed): Promise<Post> {
  const hosts = new Set([...listed.values()].map((post) => hostKey(post.url)));
  const fix = "copy the post's address from the live site into post-url.";
  if (isDevelopmentLink(url, undefined, run.accounts) || (!known && hosts.size > 0 && !hosts.has(hostKey(url))))
    throw new UserError(`post-url is ${url}, which is not on the blog (${[...hosts].join(", ")}).`, fix);
  const response = await fetchPage(url, run.runtime.http);
  if (response.status !== 200 && !(known?.title && !run.settings.checkPage))
    throw new UserError(`post-url is ${url}, which is not in the feed and answers ${response.status}.`, fix);

  const { title = "", description = "", ...rest } = response.status === 200 ? readPageMeta(response) : {};
  return {
    ...rest,
    url,
    title: known?.title || title,
    tags: known?.tags ?? [],
    summaryHtml: () => escapeHtml(description),
    contentHtml: () => "",
  };
}
