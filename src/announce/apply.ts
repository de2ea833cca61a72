// Brings the ledger, in memory, up to what the feeds show and the plans decide. Nothing else puts a post in a queue.
import type { Post } from "../blog/post.ts";
import type { SourceMatch } from "../blog/sources.ts";
import { makeDraft } from "../compose/make-draft.ts";
import { addressKey } from "../formats/address.ts";
import { MAPPING_FORMATS } from "../formats/mapping-formats.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import { accountDeliveries, accountRecord, addOnce, isPending, setDelivery } from "../ledger/records.ts";
import { recordAnnouncement, removeRowsOf, Rows } from "../ledger/rows.ts";
import { count } from "../runtime/text.ts";
import { isoTime } from "../runtime/time.ts";
import type { Facts } from "./facts.ts";
import type { MatchedPost } from "./match.ts";
import { filterOf, type Plan, type Verdict } from "./plan.ts";
import { keysOf, ownRecords, type Run, type RunAccount } from "./run.ts";

// Some generators make up a new id with every build.
const MOST_IDS = 5;

type Plans = ReadonlyMap<RunAccount, Plan>;

export function applyPlans(run: Run, facts: Facts, plans: Plans): void {
  updateRecords(run, facts);
  for (const [account, { joined, verdicts }] of plans) {
    noteFeeds(run, account, joined);
    for (const [record, verdict] of verdicts) applyVerdict(run, account, record, verdict);
    mapFrontMatter(run, account, facts);
  }
  const decided = new Set([...plans.values()].flatMap(({ verdicts }) => [...verdicts.keys()]));
  if (run.settings.markSeen) for (const record of ownRecords(run)) withdraw(run, record, "mark-seen");
  for (const record of decided) {
    const verdicts = [...plans.values()].flatMap((plan) => plan.verdicts.get(record) ?? []);
    const queued = verdicts.find(({ state }) => state === "queued");
    if (queued) queueNotifiers(run, record, queued);
    else if (!isWanted(run, record)) withdraw(run, record, verdicts[0]?.reason ?? "");
  }
  for (const { record, change } of facts.posts) if (change === "moved") queueNewAddress(run, record);

  const requested = new Map(facts.requests.map(({ record, post }) => [record, post]));
  for (const [record, match] of facts.sources) {
    const post = facts.listed.get(record) ?? requested.get(record);
    if (post) updateDraft(run, record, post, match);
  }
}

function noteFeeds({ state, settings, feeds, now }: Run, { key }: RunAccount, joined: readonly string[]): void {
  const known = accountRecord(state.ledger, key);
  const filter = filterOf(settings);
  if (filter) known.filters = { ...known.filters, [filter]: known.filters?.[filter] ?? isoTime(now()) };
  addOnce(known.pastTootsMapped, ...feeds.filter((feed) => !known.feeds.includes(feed) && !joined.includes(feed)));
  addOnce(known.feeds, ...feeds);
}

function updateRecords(run: Run, { posts, requests }: Facts): void {
  const { ledger } = run.state;
  const files = MAPPING_FORMATS.map((format) => new Rows(run.state, format));
  for (const matched of posts) {
    if (matched.change === "new") ledger.posts.push(matched.record);
    updateRecord(run, matched, files);
  }
  for (const rows of files) rows.commit();
  for (const { record, post } of requests) {
    addOnce(ledger.posts, record);
    if (!post) continue;
    record.title ||= post.title;
    record.date ??= post.published?.toISOString();
    if (!record.feeds.some((feed) => run.feeds.includes(feed))) record.feeds.push(...run.feeds.slice(0, 1));
  }
}

function updateRecord(run: Run, { post, key, feeds, record, change }: MatchedPost, files: readonly Rows[]): void {
  const hasMoved = change === "moved";
  if (post.id !== undefined && (hasMoved || record.ids.length < MOST_IDS)) addOnce(record.ids, post.id);
  addOnce(record.feeds, ...feeds);
  record.title = post.title;
  record.tags = [...post.tags];
  // The date of a post that is done with stays: some feeds give the time of the build.
  const isDone = accountDeliveries(record).some(({ state }) => state === "old" || state === "announced");
  if (post.published && (hasMoved || !isDone || !record.date)) record.date = post.published.toISOString();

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

function applyVerdict(run: Run, account: RunAccount, record: PostRecord, { state, reason, marks }: Verdict): void {
  const { key, name, format } = account;
  const own = record.channels[key];
  if (state === "announced") {
    const rows = new Rows(run.state, format);
    if (own?.statusId !== undefined) rows.putMissing(record, { ...own, statusId: own.statusId });
    rows.commit();
    return run.report.setOutcome(record, name, "mapped", reason, { link: own?.statusUrl });
  }
  if (marks?.round !== undefined && own?.statusId !== undefined) removeRowsOf(run.state, format, own.statusId);
  if (state !== "queued" || marks?.round || isOwed(record, key, marks))
    setDelivery(record, key, { state, reason, ...marks }, run);
  run.report.setOutcome(record, name, state === "filtered" ? "skipped" : state, reason);
}

/** Whether queueing the post would change its entry. */
function isOwed({ channels }: PostRecord, key: string, marks: Verdict["marks"]): boolean {
  const delivery = channels[key];
  if (delivery?.state === "queued") return marks?.requested === true && !delivery.requested;
  return delivery?.state !== "announced" && delivery?.state !== "claimed";
}

function mapFrontMatter(run: Run, { key, name, format }: RunAccount, { sources, listed }: Facts): void {
  const rows = new Rows(run.state, format);
  for (const [record, { source }] of sources) {
    const named = source?.toot === undefined ? undefined : format.referenceIn(source.toot);
    if (!named || !listed.has(record) || rows.for(record.urls[0]) || record.channels[key]?.state === "announced")
      continue;
    recordAnnouncement(rows, record, key, { ...named, byOwner: true, reason: "its front matter" }, run);
    run.report.setOutcome(record, name, "mapped", `its front matter names its ${format.noun}`, {
      link: named.statusUrl,
    });
  }
  rows.commit();
}

/** Only the notifiers that are on now get the post: one switched on later is owed nothing. */
function queueNotifiers(run: Run, record: PostRecord, { reason, marks }: Verdict): void {
  for (const notifier of run.notifiers) {
    const keys = keysOf(notifier, run);
    const key = keys.find((candidate) => record.channels[candidate]) ?? keys[0];
    if (key !== undefined && isOwed(record, key, marks))
      setDelivery(record, key, { state: "queued", reason, ...(marks?.requested && { requested: true }) }, run);
  }
}

/** Search engines are told of a post's new address, unless the post is filtered out. */
function queueNewAddress(run: Run, record: PostRecord): void {
  if (run.accounts.every(({ key }) => record.channels[key]?.state === "filtered")) return;
  for (const key of run.notifiers.flatMap((notifier) => (notifier.kind === "index" ? keysOf(notifier, run) : []))) {
    const round = (record.channels[key]?.round ?? 0) + 1;
    setDelivery(record, key, { state: "queued", reason: "its address has changed", round }, run);
  }
}

/** Whether one of the step's accounts has announced the post, or will. */
function isWanted({ accounts }: Run, { channels }: PostRecord): boolean {
  return accounts.some(({ key }) => isPending(channels[key]) || channels[key]?.state === "announced");
}

/** Takes a post out of the queues of the step's notifiers. */
export function withdraw(run: Run, record: PostRecord, reason: string): void {
  // An index is shared by all accounts, and another step's may want the post in it.
  const own = run.accounts.map(({ key }) => record.channels[key]);
  const isWantedElsewhere = accountDeliveries(record).some((some) => !own.includes(some) && some.state === "announced");
  for (const notifier of run.notifiers) {
    if (notifier.kind === "index" && isWantedElsewhere) continue;
    for (const key of keysOf(notifier, run))
      if (isPending(record.channels[key])) setDelivery(record, key, { state: "old", reason }, run);
  }
}

function updateDraft(run: Run, record: PostRecord, post: Post, { source, problem, warning }: SourceMatch): void {
  if (source) {
    const sourceTags = source.tags?.filter((tag) => !post.tags.includes(tag)) ?? [];
    Object.assign(record, { source: source.path, sourceTags: sourceTags.length > 0 ? sourceTags : undefined });
  }
  if (!Object.values(record.channels).some(isPending)) return;
  if (warning) run.report.warn(warning);
  if (problem) run.report.errors.push(problem);
  // What its front matter asked for still holds in a run that cannot see the source.
  const { own, noImage } = (source ? undefined : record.draft) ?? {};
  record.draft = { ...makeDraft(post, run.settings, source), ...(own && { own }), ...(noImage && { noImage }) };
}

/** Says which posts were recorded as old. It comes after the accounts' past is mapped: a mapped post needs no advice. */
export function explainOldPosts({ report, accounts }: Run, plans: Plans): void {
  for (const [{ key, name, format }, { verdicts, joined }] of plans) {
    const ofKind = (kind: Verdict["kind"]): PostRecord[] =>
      [...verdicts].flatMap(([record, verdict]) => (verdict.kind === kind ? [record] : []));
    const isOld = ({ channels }: PostRecord): boolean => channels[key]?.state === "old";
    const advice = (records: readonly PostRecord[]): string => {
      const newest = records.findLast(({ date }) => date) ?? records.at(-1);
      if (!newest || !isOld(newest)) return "";
      return ` To announce the newest${newest.title && `, "${newest.title}",`} run once with post-url: ${newest.urls[0]}`;
    };
    const [firstSight, archive] = [ofKind("first sight"), ofKind("archive")];
    if (joined.length > 0 || firstSight.length > 0) {
      const mapped = firstSight.filter((record) => !isOld(record)).length;
      const already = mapped > 0 ? `, ${mapped} of them with a ${format.noun} already` : "";
      report.isFirstRun = true;
      report.note(
        `First run${accounts.length > 1 ? ` on ${name}` : ""}: ${count(firstSight.length, "post")} recorded as old${already}. Posts published from now on get a ${format.noun}.${advice(firstSight)}`,
      );
    }
    if (archive.length > 0) {
      report.warn(
        `${count(archive.length, "post")} over 30 days old came into the feed, and got no ${format.noun}.${advice(archive)}`,
      );
    }
  }
}
