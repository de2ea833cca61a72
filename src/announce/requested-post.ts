// `post-url`: the owner asks for one post's toot.
import { hostKey } from "../formats/address.ts";
import { escapeHtml } from "../blog/markup.ts";
import { readPageMeta } from "../blog/page-meta.ts";
import { fetchPage } from "../blog/pages.ts";
import type { Post } from "../blog/post.ts";
import type { Delivery, PostRecord } from "../ledger/ledger.ts";
import { addOnce, indexByAddress, nameOf, newRecord, recordForLink, setDelivery } from "../ledger/records.ts";
import { removeRowsOf, Rows } from "../ledger/rows.ts";
import { followOwnersRows } from "../ledger/owners-rows.ts";
import { UserError } from "../runtime/errors.ts";
import type { Drafting } from "./drafting.ts";
import { isDevelopmentLink } from "./listing.ts";
import { enqueue } from "./queue.ts";
import type { Run } from "./run.ts";

/** Queues the post unless it has a toot. */
export async function requestPost(
  run: Run,
  url: string,
  listed: ReadonlyMap<PostRecord, Post>,
  drafting: Drafting,
): Promise<void> {
  const { state, report } = run;
  const known = recordForLink(indexByAddress(state.ledger.posts), url);
  if (known && (await keepsItsToot(run, known))) return;

  const post = (known && listed.get(known)) ?? (await postFromPage(run, known?.urls[0] ?? url, known, listed));
  const record = known ?? newRecord(url, run.now());
  if (!known) {
    state.ledger.posts.push(record);
    if (await keepsItsToot(run, record)) return;
  }
  const { problem } = drafting.match(post);
  if (problem) throw new UserError(`${nameOf(record)} was not announced.`, problem);
  record.title ||= post.title;
  if (!record.feeds.some((feed) => run.feeds.includes(feed))) addOnce(record.feeds, ...run.feeds.slice(0, 1));
  record.date ??= post.published?.toISOString();
  enqueue(run, record, "post-url", { requested: true });
  record.draft = await drafting.draft(post, run.settings);
  report.tell(record, "queued", "post-url");
}

async function keepsItsToot(run: Run, record: PostRecord): Promise<boolean> {
  followOwnersRows(run.state, [record], run.account, run);
  const own = record.channels[run.account];
  if (own?.state !== "announced" || own.statusId === undefined) return false;
  if (await wasDeleted(run, own)) {
    // The look before sending finds a redraft. Failing that, the new round gives a fresh key.
    removeRowsOf(run.state, own.statusId);
    setDelivery(
      record,
      run.account,
      { state: "old", reason: "its toot was deleted", round: (own.round ?? 0) + 1 },
      run,
    );
    return false;
  }
  const rows = new Rows(run.state);
  rows.putMissing(record, { ...own, statusId: own.statusId });
  rows.commit();
  run.report.tell(record, "mapped", "it has its toot, so post-url sends no second one", { link: own.statusUrl });
  return true;
}

async function wasDeleted(run: Run, { statusId = "", statusUrl }: Delivery): Promise<boolean> {
  const session = await run.mastodon();
  // This server cannot speak for a toot on another.
  if (statusUrl && new URL(statusUrl).host !== session.api.host) return false;
  return (await session.status(statusId)) === undefined;
}

async function postFromPage(
  run: Run,
  url: string,
  known: PostRecord | undefined,
  listed: ReadonlyMap<PostRecord, Post>,
): Promise<Post> {
  const hosts = new Set([...listed.values()].map((post) => hostKey(post.url)));
  const fix = "copy the post's address from the live site into post-url.";
  if (
    isDevelopmentLink(url, undefined, run.settings.mastodonUrl) ||
    (!known && hosts.size > 0 && !hosts.has(hostKey(url)))
  ) {
    throw new UserError(`post-url is ${url}, which is not on the blog (${[...hosts].join(", ")}).`, fix);
  }
  const response = await fetchPage(url, run.runtime.http);
  if (response.status !== 200 && !(known?.title && !run.settings.checkPage)) {
    throw new UserError(`post-url is ${url}, which is not in the feed and answers ${response.status}.`, fix);
  }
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
