// Brings the ledger, in memory, up to what the feeds show and what the plan decides.
import { addressKey } from "../formats/address.ts";
import type { Post } from "../blog/post.ts";
import { filterReason, withSourceTags } from "../compose/filter.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import { accountRecord, addOnce, isPending, newRecord, setDelivery, tootDeliveries } from "../ledger/records.ts";
import { recordToot, Rows } from "../ledger/rows.ts";
import { tootReferenceIn } from "../formats/status-address.ts";
import { isoTime } from "../runtime/time.ts";
import type { Drafting } from "./drafting.ts";
import { needsAttention, plan, type Verdict } from "./plan.ts";
import { enqueue, enqueueMove, ownRecords, withdraw } from "./queue.ts";
import type { Sighting } from "./recognise.ts";
import { judgeOf, type Run } from "./run.ts";

// Some generators make up a new id with every build.
const MOST_IDS = 5;

export interface Intake {
  /** The posts that the feeds list, by their records. */
  readonly listed: ReadonlyMap<PostRecord, Post>;
  /** Posts that must not be sent, because their front matter cannot be read and may say so. */
  readonly held: ReadonlySet<PostRecord>;
  readonly isFirstRun: boolean;
  /** What was recorded as old, oldest first. */
  readonly firstSight: readonly PostRecord[];
  readonly archive: readonly PostRecord[];
}

export async function takeIn(
  run: Run,
  sightings: readonly Sighting[],
  drafting: () => Promise<Drafting>,
): Promise<Intake> {
  const { state, account, settings, report } = run;
  const judge = judgeOf(run);
  const wanted = new Set(sightings.filter((sighting) => needsAttention(sighting, judge)));
  const sources = wanted.size > 0 ? await drafting() : undefined;
  const rows = new Rows(state);
  const { verdicts, joined } = plan({
    ...judge,
    sightings,
    settings,
    feeds: run.feeds,
    filtered: ({ post }) => filterReason(withSourceTags(post, sources?.match(post).source), settings),
    sourceOf: ({ post }) => sources?.match(post).source,
    hasToot: ({ post, record }) => {
      const statusId = rows.for(post.url)?.statusId;
      const isAnotherAccounts = record && tootDeliveries(record).some((delivery) => delivery.statusId === statusId);
      return sources?.match(post).source?.toot !== undefined || (statusId !== undefined && !isAnotherAccounts);
    },
  });
  const known = accountRecord(state.ledger, account);
  const { feeds, pastTootsMapped } = known;
  if (judge.filter)
    known.filters = { ...known.filters, [judge.filter]: known.filters?.[judge.filter] ?? isoTime(judge.now) };
  addOnce(pastTootsMapped, ...run.feeds.filter((feed) => !feeds.includes(feed) && !joined.includes(feed)));
  addOnce(feeds, ...run.feeds);

  const listed = new Map<PostRecord, Post>();
  const held = new Set<PostRecord>();
  const old: Record<NonNullable<Verdict["kind"]>, PostRecord[]> = { "first sight": [], archive: [] };
  for (const sighting of sightings) {
    const { post } = sighting;
    const record = updateRecord(run, sighting, rows);
    listed.set(record, post);
    const verdict = verdicts.get(sighting);
    if (verdict) apply(run, record, verdict);
    if (verdict?.kind) old[verdict.kind].push(record);
    if (sighting.moved) enqueueMove(run, record);
    if (!sources || !wanted.has(sighting)) continue;

    const { source, problem, warning } = sources.match(post);
    const sourceTags = source?.tags?.filter((tag) => !post.tags.includes(tag)) ?? [];
    if (source)
      Object.assign(record, { source: source.path, sourceTags: sourceTags.length > 0 ? sourceTags : undefined });
    const toot = source?.toot === undefined ? undefined : tootReferenceIn(source.toot);
    if (toot && !rows.for(post.url) && record.channels[account]?.state !== "announced") {
      recordToot(rows, record, account, { ...toot, byOwner: true, reason: "its front matter" }, run);
      report.tell(record, "mapped", "its front matter names its toot", { link: toot.statusUrl });
    }
    if (!Object.values(record.channels).some(isPending)) continue;
    if (warning) report.warn(warning);
    if (problem) {
      held.add(record);
      report.errors.push(problem);
    }
    // What its front matter asked for still holds in a run that cannot see the source.
    const { own, noImage } = (source ? undefined : record.draft) ?? {};
    record.draft = { ...(await sources.draft(post, settings)), ...(own && { own }), ...(noImage && { noImage }) };
  }
  rows.commit();

  if (settings.markSeen) {
    for (const record of ownRecords(run)) {
      if (isPending(record.channels[account])) apply(run, record, { state: "old", reason: "mark-seen" });
      else withdraw(run, record, "mark-seen");
    }
  }
  return { listed, held, isFirstRun: joined.length > 0, firstSight: old["first sight"], archive: old.archive };
}

function updateRecord(run: Run, { post, key, feeds, record: known, moved }: Sighting, rows: Rows): PostRecord {
  const record = known ?? newRecord(post.url, run.now());
  if (!known) run.state.ledger.posts.push(record);
  if (post.id !== undefined && (moved || record.ids.length < MOST_IDS)) addOnce(record.ids, post.id);
  addOnce(record.feeds, ...feeds);
  record.title = post.title;
  record.tags = [...post.tags];
  // The date of a settled post stays: some feeds give the time of the build.
  const isSettled = tootDeliveries(record).some(({ state }) => state === "old" || state === "announced");
  if (post.published && (moved || !isSettled || !record.date)) record.date = post.published.toISOString();

  if (moved) {
    const [before] = record.urls;
    const row = rows.for(before);
    record.urls.unshift(post.url);
    if (row) for (const url of [before, post.url]) if (!rows.for(url)?.postUrl) rows.put(url, row);
    run.report.tell(record, "moved", `it was at ${before}`);
  } else if (record.urls.length > 1) {
    // It may have moved back.
    record.urls.sort((a, b) => Number(addressKey(b) === key) - Number(addressKey(a) === key));
  }
  return record;
}

function apply(run: Run, record: PostRecord, { state, reason, marks }: Verdict): void {
  if (state === "queued") enqueue(run, record, reason);
  else {
    withdraw(run, record, reason);
    setDelivery(record, run.account, { state, reason, ...marks }, run);
  }
  run.report.tell(record, state === "filtered" ? "skipped" : state, reason);
}
