// Carries the plans out in the ledger, in memory. No other part of a run queues a new post.
import type { Post } from "../blog/post.ts";
import type { SourceMatch } from "../blog/sources.ts";
import { withoutLockedText } from "../compose/locked.ts";
import { makeDraft } from "../compose/make-draft.ts";
import type { Delivery, PostRecord } from "../ledger/ledger.ts";
import { holdOf } from "../ledger/holds.ts";
import { same } from "../ledger/merge.ts";
import { accountDeliveries, accountRecord, addOnce, findFormat, isPending, setDelivery } from "../ledger/records.ts";
import type { DeliveryChange } from "../ledger/records.ts";
import { recordAnnouncement, removeRowsOf, Rows } from "../ledger/rows.ts";
import { isoTime } from "../runtime/time.ts";
import type { Facts } from "./facts.ts";
import type { Plan } from "./plan.ts";
import { filterOf } from "./reconsider.ts";
import { keysOf, ownRecords, type Run, type RunAccount } from "./run.ts";
import { updateRecords } from "./update-records.ts";
import type { Verdict } from "./verdict.ts";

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
  for (const { record, requests } of facts.requested) if ([...requests.values()].includes("skip")) skip(run, record);
  for (const { record, change } of facts.match.posts) if (change === "moved") queueNewAddress(run, record);

  const requested = new Map(facts.requested.map(({ record, post }) => [record, post]));
  for (const [record, match] of facts.sources) {
    const post = facts.listed.get(record) ?? requested.get(record);
    if (post) updateDraft(run, record, post, match, facts.listed.has(record));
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
  if (state === "claimed") {
    // With no new stamp, which would renew the claim.
    if (own) own.givenUp = marks?.givenUp;
    return run.report.setOutcome(record, name, "queued", reason);
  }
  if (marks?.round !== undefined && own?.statusId !== undefined) removeRowsOf(run.state, format, own.statusId);
  // A request may stand in the workflow, and must not make every run write.
  const change = { state, reason, ...marks };
  const isChange =
    state === "queued" ? marks?.round || needsQueueing(record, key, marks) : !own || differs(own, change);
  if (isChange) setDelivery(record, key, change, run);
  if (marks?.held === "approval" && verdict.kind === "new hold") record.offeredIn = run.workflowRun;
  if (takenFrom !== undefined) handOver(run, record, takenFrom, account);
  run.report.setOutcome(record, name, state === "filtered" ? "skipped" : state, reason);
}

function differs(own: Delivery, change: DeliveryChange): boolean {
  const { at: _at, run: _run, seq: _seq, round: _round, wasHeld: _wasHeld, ...rest } = own;
  return !same(rest, change);
}

/**
 * What the other account's notifiers have sent stays sent. On the same network that account is replaced, so its entries
 * end. If its step runs again, it takes the post back.
 */
function handOver(run: Run, record: PostRecord, from: string, to: RunAccount): void {
  const reason = `it was handed over to ${to.key}`;
  const isReplaced = findFormat(from) === to.format;
  if (isReplaced && record.channels[from]?.state === "queued")
    setDelivery(record, from, { state: "old", reason, dropped: true, handedOver: true }, run);
  for (const notifier of run.notifiers) {
    const former = record.channels[notifier.keyFor(from)];
    if (!former || keysOf(notifier, run).some((key) => record.channels[key])) continue;
    record.channels[notifier.keyFor(to.key)] = { ...former };
    if (isReplaced && isPending(former)) setDelivery(record, notifier.keyFor(from), { state: "old", reason }, run);
  }
}

/** The rest of `skip-url`: an announced post may still wait for a notifier, or be held for an account that is out of use. */
function skip(run: Run, record: PostRecord): void {
  withdraw(run, record, "skip-url");
  for (const [key, { held }] of Object.entries(record.channels))
    if (held) setDelivery(record, key, { state: "old", reason: "skip-url" }, run);
  for (const { key, name, format } of run.accounts) {
    const own = record.channels[key];
    if (own?.state !== "announced") continue;
    delete own.requested;
    run.report.setOutcome(record, name, "mapped", `it has its ${format.noun} already`, { link: own.statusUrl });
  }
}

/** Whether queueing the post would change its entry. */
function needsQueueing({ channels }: PostRecord, key: string, marks: Verdict["marks"]): boolean {
  const delivery = channels[key];
  if (delivery?.state === "queued") return marks?.requested === true && !delivery.requested;
  return delivery?.state !== "announced" && delivery?.state !== "claimed";
}

function mapFrontMatter(run: Run, account: RunAccount, { sources }: Facts): void {
  const { key, name, format } = account;
  const rows = new Rows(run.state, format);
  for (const [record, { source }] of sources) {
    const named = source && format.referenceIn(account.frontMatterIn(source).announcement ?? "");
    const own = record.channels[key];
    // In a later round, the announcement that it names is the deleted one.
    if (!named || rows.for(record.urls[0]) || own?.state === "announced" || own?.round) continue;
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
    if (key !== undefined && needsQueueing(record, key, marks))
      setDelivery(record, key, { state: "queued", reason, ...(marks?.requested && { requested: true }) }, run);
  }
}

/** Search engines are told of a post's new address, unless the post is held or filtered out. */
function queueNewAddress(run: Run, record: PostRecord): void {
  if (holdOf(record) || run.accounts.every(({ key }) => record.channels[key]?.state === "filtered")) return;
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

function updateDraft(run: Run, record: PostRecord, post: Post, match: SourceMatch, isListed: boolean): void {
  const { source, problem, warning } = match;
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
  const fresh = makeDraft(post, run.settings, source);
  // What its front matter asked for still holds in a run that cannot see the source.
  const { own, noImage, isLocked } = source ? fresh : (record.draft ?? fresh);
  // A page says less than the feed did, and the owner may have approved the feed's text.
  const draft = { ...(isListed ? fresh : (record.draft ?? fresh)), own, noImage };
  // Front matter that cannot be read may have a password.
  record.draft = isLocked || problem ? withoutLockedText(draft) : draft;
}
