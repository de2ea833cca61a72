// Brings the ledger's records, in memory, up to what the feeds show. It decides nothing.
import { textDigest } from "../blog/text-digest.ts";
import { addressKey } from "../formats/address.ts";
import { movePosts } from "../ledger/move.ts";
import { accountDeliveries, addOnce, isAhead } from "../ledger/records.ts";
import { allRows, type Rows } from "../ledger/rows.ts";
import { count } from "../runtime/text.ts";
import type { Facts } from "./facts.ts";
import { changedPrefix, type MatchedPost } from "./match.ts";
import { ownRecords, type Run } from "./run.ts";

// Some generators make up a new id with every build.
const MOST_IDS = 5;

export function updateRecords(run: Run, { match, listed, requested }: Facts): void {
  const { ledger } = run.state;
  for (const [feed, former] of match.carriedOn) {
    const gone = former.filter((key) => !run.feeds.includes(key));
    for (const { feeds } of ledger.posts) if (feeds.some((key) => gone.includes(key))) addOnce(feeds, feed);
  }
  const prefix = changedPrefix(match.posts);
  const files = allRows(run.state);
  for (const matched of match.posts) {
    if (matched.change === "new") ledger.posts.push(matched.record);
    updateRecord(run, matched, files);
  }
  for (const rows of files) rows.commit();

  if (prefix) {
    const unlisted = ownRecords(run).filter((record) => !listed.has(record));
    const moves = movePosts(
      run.state,
      prefix.from,
      prefix.to,
      run,
      unlisted.map(({ urls }) => urls[0]),
    );
    const others = moves.length > 0 ? `, and so have ${count(moves.length, "post")} outside the feed` : "";
    run.report.note(`The feed's posts have moved from ${prefix.from.href} to ${prefix.to.href}${others}.`);
  }
  for (const { record, post } of requested) {
    addOnce(ledger.posts, record);
    if (!record.feeds.some((feed) => run.feeds.includes(feed))) record.feeds.push(...run.feeds.slice(0, 1));
    record.title ||= post?.title ?? "";
    if (post?.published) record.date ??= post.published.toISOString();
  }
}

function updateRecord(run: Run, { post, key, feeds, record, change }: MatchedPost, files: readonly Rows[]): void {
  const hasMoved = change === "moved";
  if (post.id !== undefined && (hasMoved || record.ids.length < MOST_IDS)) addOnce(record.ids, post.id);
  addOnce(record.feeds, ...feeds);
  record.title = post.title;
  record.tags = [...post.tags];
  record.text ??= textDigest(post);
  // The date of a post that is done with stays, unless it was plainly wrong: some feeds give the time of the build.
  const isDone = accountDeliveries(record).some(
    ({ state, held }) => state === "announced" || (state === "old" && !held),
  );
  const keepsDate = isDone && !hasMoved && record.date !== undefined && !isAhead(Date.parse(record.date), run.now());
  if (post.published && !keepsDate) record.date = post.published.toISOString();

  if (hasMoved) {
    const [before] = record.urls;
    record.urls.unshift(post.url);
    for (const rows of files) rows.copy(before, post.url);
    for (const { name } of run.accounts) run.report.setOutcome(record, name, "moved", `it was at ${before}`);
  } else if (record.urls.length > 1) {
    // It may have moved back.
    record.urls.sort((a, b) => Number(addressKey(b) === key) - Number(addressKey(a) === key));
  }
}

/** An edited text is not worth a write, so its digest is renewed only along with other changes. */
export function renewTextDigests({ listed }: Facts): void {
  for (const [record, post] of listed) record.text = textDigest(post);
}
