import { openDrafting } from "../announce/drafting.ts";
import { readListings } from "../announce/listing.ts";
import { blogRoots, mapPastToots } from "../announce/past-toots.ts";
import { adoptFrontMatter, completeRows } from "./care/adopt.ts";
import { Session } from "../networks/mastodon/session.ts";
import { newAuthor } from "../ledger/records.ts";
import { count } from "../runtime/text.ts";
import { FEED, MASTODON } from "../settings/announce.ts";
import { WORDING } from "../settings/wording.ts";
import { defineCommand } from "./command.ts";
import { CARE, fromWorkflow, stateOf, storeMistakes } from "./store-settings.ts";

export const command = defineCommand({
  settings: {
    ...FEED,
    ...MASTODON,
    ...CARE,
    postsDir: { ...WORDING.postsDir, description: "Also map the toots that the front matter in this folder names." },
  },
  defaults: fromWorkflow,
  crossCheck: (settings) => storeMistakes(settings),
  async run({ settings, runtime, terminal }) {
    const { http, log, clock } = runtime;
    const { mastodonUrl, dryRun } = settings;
    const state = await stateOf(settings, runtime);
    const listings = await readListings(settings.feed, { http, workspace: ".", mastodonUrl });
    const session = await Session.open(mastodonUrl, settings.mastodonToken, http);
    const posts = listings.flatMap((listing) => listing.posts);

    // One deleted row is the owner's choice. With none left, the file was lost.
    const options = { author: newAuthor("adopt", clock), log, restoreRows: state.mapping.rows.length === 0 };
    const named = await adoptFrontMatter(state, posts, await openDrafting(settings, ".", posts), session, log);
    const found = await mapPastToots(state, session, listings.flatMap(blogRoots), options);
    const completed = await completeRows(state, session, log);
    if (!dryRun) await state.save();

    const mapped = new Map(
      [...named, ...found.map(({ record, statusUrl }) => ({ url: record.urls[0], statusUrl }))].map(
        ({ url, statusUrl }) => [statusUrl, url],
      ),
    );
    for (const [statusUrl, url] of mapped) terminal.print(`${url}  ${statusUrl}`);
    const rows = completed > 0 ? `, and ${dryRun ? "complete" : "completed"} ${count(completed, "row")}` : "";
    terminal.print(`${dryRun ? "Would map" : "Mapped"} ${count(mapped.size, "post")}${rows}.`);
    return true;
  },
});
