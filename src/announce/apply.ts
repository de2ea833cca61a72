// Carries the plans out in the ledger, in memory. Nothing else puts a post in a queue.
import type { Post } from "../blog/post.ts";
import type { SourceMatch } from "../blog/sources.ts";
import { withoutLockedText } from "../compose/locked.ts";
import { makeDraft } from "../compose/make-draft.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import { accountDeliveries, accountRecord, addOnce, isPending, setDelivery } from "../ledger/records.ts";
import { recordAnnouncement, removeRowsOf, Rows } from "../ledger/rows.ts";
import { isoTime } from "../runtime/time.ts";
import type { Facts } from "./facts.ts";
import type { Plan, Verdict } from "./plan.ts";
import { filterOf } from "./reconsider.ts";
import { keysOf, ownRecords, type Run, type RunAccount } from "./run.ts";
import { updateRecords } from "./update-records.ts";

export type Plans = ReadonlyMap<RunAccount, Plan>;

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
  for (const { record, change } of facts.match.posts) if (change === "moved") queueNewAddress(run, record);

  const requested = new Map(facts.requested.map(({ record, post }) => [record, post]));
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

function applyVerdict(run: Run, account: RunAccount, record: PostRecord, verdict: Verdict): void {
  const { state, reason, marks, takenFrom } = verdict;
  const { key, name, format } = account;
  const own = record.channels[key];
  if (state === "announced") {
    const rows = new Rows(run.state, format);
    if (own?.statusId !== undefined) rows.putMissing(record, { ...own, statusId: own.statusId });
    rows.commit();
    // With no new stamp, so that a request which changes nothing writes nothing.
    if (own) own.requested = marks?.requested;
    return run.report.setOutcome(record, name, "mapped", reason, { link: own?.statusUrl });
  }
  if (marks?.round !== undefined && own?.statusId !== undefined) removeRowsOf(run.state, format, own.statusId);
  if (state !== "queued" || marks?.round || isOwed(record, key, marks))
    setDelivery(record, key, { state, reason, ...marks }, run);
  if (takenFrom !== undefined) handOver(run, record, takenFrom, account);
  run.report.setOutcome(record, name, state === "filtered" ? "skipped" : state, reason);
}

/** The former account's entries end, and what its notifiers have sent stays sent. If its step runs again, it takes the post back. */
function handOver(run: Run, record: PostRecord, from: string, to: RunAccount): void {
  const reason = `it was handed over to ${to.key}`;
  if (record.channels[from]?.state === "queued")
    setDelivery(record, from, { state: "old", reason, dropped: true, handedOver: true }, run);
  for (const notifier of run.notifiers) {
    const [before, after] = [notifier.keyFor(from), notifier.keyFor(to.key)];
    const former = record.channels[before];
    if (!former || before === after) continue;
    record.channels[after] = { ...former };
    if (isPending(former)) setDelivery(record, before, { state: "old", reason }, run);
  }
}

/** Whether queueing the post would change its entry. */
function isOwed({ channels }: PostRecord, key: string, marks: Verdict["marks"]): boolean {
  const delivery = channels[key];
  if (delivery?.state === "queued") return marks?.requested === true && !delivery.requested;
  return delivery?.state !== "announced" && delivery?.state !== "claimed";
}

function mapFrontMatter(run: Run, account: RunAccount, { sources, listed }: Facts): void {
  const { key, name, format } = account;
  const rows = new Rows(run.state, format);
  for (const [record, { source }] of sources) {
    const named = source && format.referenceIn(account.frontMatterIn(source).announcement ?? "");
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
  // A whole feed that is held needs no drafts: they could fill the ledger, and few of its posts will be sent.
  const needsDraft = Object.values(record.channels).some(
    (one) => isPending(one) || (one.held && one.held !== "unknown-feed"),
  );
  if (warning && (needsDraft || source?.silenced)) run.report.warn(warning);
  if (!needsDraft) return;
  const pending = run.accounts.filter(({ key }) => isPending(record.channels[key]));
  const problems = [problem, ...pending.map((account) => source && account.frontMatterIn(source).problem)];
  for (const message of problems) if (message) run.report.errors.push(message);
  // What its front matter asked for still holds in a run that cannot see the source.
  const { own, noImage, isLocked } = (source ? undefined : record.draft) ?? {};
  const draft = { ...makeDraft(post, run.settings, source), ...(own && { own }), ...(noImage && { noImage }) };
  // Front matter that cannot be read may have a password.
  record.draft = isLocked || problem ? withoutLockedText(draft) : draft;
}
