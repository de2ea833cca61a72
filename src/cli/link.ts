import { Session } from "../networks/mastodon/session.ts";
import { referenceTo } from "../networks/mastodon/status.ts";
import { indexByAddress, recordForLink } from "../ledger/records.ts";
import { Rows, type PostReference } from "../ledger/rows.ts";
import { tootReferenceIn } from "../formats/status-address.ts";
import { MASTODON_MAPPING } from "../formats/mapping-formats.ts";
import { webUrl } from "../formats/hosts.ts";
import type { Http } from "../net/http.ts";
import { UsageError, UserError } from "../runtime/errors.ts";
import { MASTODON } from "../settings/announce.ts";
import { allOptional } from "../settings/values.ts";
import { defineCommand } from "./command.ts";
import { CARE, fromWorkflow, stateOf, storeMistakes } from "./store-settings.ts";

export const command = defineCommand({
  operands: "POST TOOT",
  settings: { ...CARE, ...allOptional(MASTODON) },
  defaults: fromWorkflow,
  crossCheck: (settings) => storeMistakes(settings),
  async run({ settings, operands: [post = "", toot = ""], runtime, terminal }) {
    const [page, named] = [webUrl(post), tootReferenceIn(toot)];
    if (!page || !named) {
      const mistakes = [
        !page && `POST is "${post}", but it must be the post's whole address.`,
        !named && `TOOT is "${toot}", but it must be a toot's address or id.`,
      ];
      throw new UsageError(mistakes.filter((mistake) => mistake !== false));
    }
    const reference = await verified(named, settings, runtime.http);
    const state = await stateOf(settings, runtime);
    const record = recordForLink(indexByAddress(state.ledger.posts), page.href);
    if (!record) terminal.warn(`No feed has listed ${page.href}. Check its spelling.`);

    // The row is all it takes: a run, even one at work now, follows the rows.
    const putRows = (): void => {
      const rows = new Rows(state, MASTODON_MAPPING);
      for (const url of record?.urls ?? [page.href]) rows.put(url, reference);
      rows.commit();
    };
    if (!settings.dryRun) await state.update(putRows);
    terminal.print(
      `${settings.dryRun ? "Would link" : "Linked"} ${record?.urls[0] ?? page.href} to ${reference.statusUrl}`,
    );
    return true;
  },
});

/** Asks the account's own server where it can. Any other toot is taken at its address. */
async function verified(
  toot: PostReference,
  { mastodonUrl, mastodonToken }: { mastodonUrl?: string; mastodonToken?: string },
  http: Http,
): Promise<PostReference> {
  if (!mastodonUrl || !mastodonToken || new URL(toot.statusUrl ?? mastodonUrl).origin !== mastodonUrl) {
    if (toot.statusUrl) return toot;
    throw new UsageError([
      "An id alone does not say where the toot is. Give its address, or set --mastodon-url and TOOTBACK_MASTODON_TOKEN.",
    ]);
  }
  const found = await (await Session.open(mastodonUrl, mastodonToken, http)).status(toot.statusId);
  if (!found)
    throw new UserError(`${mastodonUrl} has no toot ${toot.statusId}.`, "copy the toot's address from its timestamp.");
  return referenceTo(found);
}
