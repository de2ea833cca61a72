import { mapPastPosts } from "../announce/adopt.ts";
import { sourcesIn } from "../announce/facts.ts";
import { readFeeds } from "../announce/read-feeds.ts";
import { readingLoginsOf } from "../networks/index.ts";
import { adoptFrontMatter, completeRows } from "./care/adopt.ts";
import { knownAccount, newWriter } from "../ledger/records.ts";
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
    const { dryRun } = settings;
    const state = await stateOf(settings, runtime);
    const logins = readingLoginsOf(settings);
    const feeds = await readFeeds(settings.feed, logins, { http, workspace: "." });
    const posts = feeds.flatMap((feed) => feed.posts);
    const findSource = await sourcesIn(settings.postsDir, posts);

    const mapped = new Map<string | undefined, string>();
    let completed = 0;
    for (const login of logins) {
      const account = await login.open({ runtime, state, key: knownAccount(login.fingerprint, state.ledger) });
      // One deleted row is the owner's choice. With none left, the file was lost.
      const restoreRows = state.mappings[login.format.network].rows.length === 0;
      for (const { url, statusUrl } of await adoptFrontMatter(state, posts, findSource, account, log))
        mapped.set(statusUrl, url);
      const options = { writer: newWriter("adopt", clock), log, restoreRows };
      for (const { urls, channels } of await mapPastPosts(state, account, feeds, options))
        mapped.set(channels[account.key]?.statusUrl, urls[0]);
      completed += await completeRows(state, account, log);
    }
    if (!dryRun) await state.save();

    for (const [statusUrl, url] of mapped) terminal.print(`${url}  ${statusUrl}`);
    const rows = completed > 0 ? `, and ${dryRun ? "complete" : "completed"} ${count(completed, "row")}` : "";
    terminal.print(`${dryRun ? "Would map" : "Mapped"} ${count(mapped.size, "post")}${rows}.`);
    return true;
  },
});
