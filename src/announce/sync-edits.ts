import { checkPage } from "../blog/pages.ts";
import type { Post } from "../blog/post.ts";
import { Rejected } from "../networks/network.ts";
import { basisOf } from "../networks/mastodon/wrote.ts";
import { filterReason } from "../compose/filter.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import { nameOf, setDelivery, tagsOf } from "../ledger/records.ts";
import type { Drafting } from "./drafting.ts";
import { editableToot } from "./editable.ts";
import type { Run } from "./run.ts";

/** Edits the toots of the past week whose posts have changed, at most `room` of them. */
export async function syncEdits(
  run: Run,
  listed: ReadonlyMap<PostRecord, Post>,
  room: number,
  drafting: () => Promise<Drafting>,
): Promise<void> {
  const { account, settings, report } = run;
  let edits = 0;
  for (const [record, post] of listed) {
    const own = record.channels[account];
    if (edits >= room) return;
    if (!editableToot(own, run.now())) continue;
    const { match, draft: draftOf } = await drafting();
    if (match(post).problem || filterReason({ url: post.url, tags: tagsOf(record) }, settings)) continue;
    const draft = await draftOf(post, settings);
    const basis = basisOf(draft);
    if (basis === own.wrote.basis) continue;
    if (settings.checkPage && (await checkPage(draft.url, run.runtime.http)).kind !== "live") continue;

    edits += 1;
    const session = await run.mastodon();
    const [{ composeToot }, { editToot }] = await Promise.all([
      import("../networks/mastodon/toot.ts"),
      import("../networks/mastodon/edit.ts"),
    ]);
    const toot = composeToot(draft, settings, session.instance.rules);
    const link = own.statusUrl;
    if (settings.dryRun) {
      report.tell(record, "edited", "it would be, unless it was changed by hand", { link, message: toot.text });
      continue;
    }
    try {
      const outcome = await editToot(session, own.statusId, own.wrote.text, toot);
      setDelivery(
        record,
        account,
        { ...own, wrote: outcome.kind === "edited" ? { text: outcome.written, basis } : undefined },
        run,
      );
      if (outcome.kind === "edited") report.tell(record, "edited", "the post has changed", { link });
      else report.tell(record, "skipped", `the post has changed, but its toot was ${outcome.kind}`, { link });
    } catch (error) {
      if (!(error instanceof Rejected)) throw error;
      setDelivery(record, account, { ...own, wrote: { ...own.wrote, basis } }, run);
      report.warn(`The toot for ${nameOf(record)} stays as it was. ${error.problem}`);
    }
  }
}
