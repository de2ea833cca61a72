// Tells the owner of the posts that got no announcement: those recorded as old, taken as moved, or held.
import { makeDraft } from "../compose/make-draft.ts";
import { answersTo, forShell } from "../ledger/holds.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import { nameOf } from "../ledger/records.ts";
import { Rejected } from "../networks/network.ts";
import { UserError } from "../runtime/errors.ts";
import { groupBy } from "../runtime/group-by.ts";
import { count } from "../runtime/text.ts";
import type { Plans } from "./apply.ts";
import type { Facts } from "./facts.ts";
import type { Plan } from "./plan.ts";
import { ownRecords, type Run, type RunAccount } from "./run.ts";
import type { Verdict } from "./verdict.ts";

const MOST_TEXTS = 50;
const MOST_NAMED = 10;

function ofKind({ verdicts }: Plan, kind: Verdict["kind"]): PostRecord[] {
  return [...verdicts].flatMap(([record, verdict]) => (verdict.kind === kind ? [record] : []));
}

/** Comes after the accounts' past is mapped: a post that has an announcement needs no advice. */
export function explainOldPosts({ report, accounts }: Run, plans: Plans): void {
  for (const [{ key, name, format }, plan] of plans) {
    const isOld = ({ channels }: PostRecord): boolean => channels[key]?.state === "old";
    const advice = (records: readonly PostRecord[]): string => {
      const newest = records.findLast(({ date }) => date) ?? records.at(-1);
      if (!newest || !isOld(newest)) return "";
      return ` To announce the newest${newest.title && `, "${newest.title}",`} run once with post-url: ${newest.urls[0]}`;
    };
    const [firstSight, archive] = [ofKind(plan, "first sight"), ofKind(plan, "archive")];
    const on = accounts.length > 1 ? ` on ${name}` : "";
    if (plan.joined.length > 0) {
      const mapped = firstSight.filter((record) => !isOld(record)).length;
      const already = mapped > 0 ? `, ${mapped} of them with a ${format.noun} already` : "";
      report.isFirstRun = true;
      report.note(
        `First run${on}: ${count(firstSight.length, "post")} recorded as old${already}. Posts published from now on get a ${format.noun}.${advice(firstSight)}`,
      );
    } else if (firstSight.some(isOld)) {
      const missed = count(firstSight.filter(isOld).length, "post");
      report.note(`${missed} that the gist knew already got no ${format.noun}.${advice(firstSight)}`);
    }
    if (archive.length > 0) {
      report.warn(
        `${count(archive.length, "post")} came into view at the feed's old end, and got no ${format.noun}.${advice(archive)}`,
      );
    }
  }
}

/** The evidence for a move can mislead, and the new post would then be lost without a word. */
export function explainMoves({ report }: Run, { match }: Facts): void {
  const moved = match.posts.filter(({ change }) => change === "moved");
  const [first] = moved;
  if (!first) return;
  const [subject, which, address] =
    moved.length === 1
      ? [`${nameOf(first.record)} is a known post at a new address`, "it", forShell(first.post.url)]
      : [`${moved.length} known posts are at new addresses`, "one", "ADDRESS"];
  report.note(`${subject}. If ${which} is in fact a new post, run: tootback split ${address}`);
}

/** Shows what each newly held post would be sent as. Later runs do not, since an idle run calls no network. */
export async function previewHeld(run: Run, account: RunAccount, plans: Plans, facts: Facts): Promise<void> {
  const plan = plans.get(account);
  for (const record of plan ? ofKind(plan, "new hold").slice(-MOST_TEXTS) : []) {
    const [own, post] = [record.channels[account.key], facts.listed.get(record)];
    if (!own?.held || !post) continue;
    const draft = record.draft ?? makeDraft(post, run.settings, facts.sources.get(record)?.source);
    try {
      const message = (await account.open()).preview({ record, draft, links: [] });
      run.report.setOutcome(record, account.name, "held", own.reason ?? "", {
        message,
        answers: answersTo(record, own),
      });
    } catch (error) {
      if (!(error instanceof Rejected)) throw error;
      run.report.warn(`${nameOf(record)} could not be sent as it is. ${error.message}`);
    }
  }
}

/** A new doubt fails the step once, since only a red run sends an e-mail. Later runs warn. */
export function explainHolds(run: Run, plans: Plans): void {
  const { report, accounts, settings } = run;
  const isNew = new Set([...plans.values()].flatMap((plan) => ofKind(plan, "new hold")));
  const holds = ownRecords(run).flatMap((record) => {
    const own = accounts.map(({ key }) => record.channels[key]).find((delivery) => delivery?.held);
    return own ? [{ record, own, isNew: isNew.has(record) && !settings.dryRun }] : [];
  });
  for (const { record, own, isNew: isNewHold } of holds) {
    report.held.push(record.urls[0]);
    if (isNewHold && own.held === "approval") report.toApprove.push(record.urls[0]);
    for (const { key, name } of accounts) {
      if (record.channels[key]?.held && report.outcomeOf(record, name) !== "held")
        report.setOutcome(record, name, "held", own.reason ?? "", { answers: answersTo(record, own) });
    }
  }

  for (const group of groupBy(holds, (hold) => [`${hold.own.held} ${hold.isNew}`]).values()) {
    const [first] = group;
    if (!first) continue;
    const more = group.length > MOST_NAMED ? `, and ${group.length - MOST_NAMED} more` : "";
    const urls =
      group
        .slice(0, MOST_NAMED)
        .map(({ record }) => record.urls[0])
        .join(", ") + more;
    const are = `${count(group.length, "post")} ${group.length === 1 ? "is" : "are"} held`;
    const error = holdError(first.own.held, are, urls);
    if (first.own.held === "approval") report.note(`${are} for approval: ${urls}\nTo answer: ${ANNOUNCE_OR_SKIP}`);
    else if (first.isNew) report.fail(error);
    else report.warn(error.message);
  }
}

const ANNOUNCE_OR_SKIP =
  "under Actions > Run workflow, give an address in post-url to announce it, or in skip-url to leave it out.";

function holdError(kind: string | undefined, are: string, urls: string): UserError {
  if (kind === "unknown-feed") {
    return new UserError(
      `None of the posts in the feed was known, which looks like a change of addresses. ${are}: ${urls}`,
      'if they have moved, run "tootback move OLD NEW". If they are old, run once with mark-seen: true. Give the new ones in post-url.',
    );
  }
  if (kind === "same-time") {
    return new UserError(
      `A post has the exact date and time of one that has just left the feed. ${are}: ${urls}`,
      'if it is the same post, run "tootback move OLD NEW", as the summary shows. If it is new, run once with post-url.',
    );
  }
  return new UserError(
    `A post came in that is over 30 days old, and dated between two known ones. ${are}: ${urls}`,
    ANNOUNCE_OR_SKIP,
  );
}
