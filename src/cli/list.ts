import { type ListedPost, listPosts } from "./care/post-list.ts";
import { findFormat } from "../ledger/records.ts";
import { toggle } from "../settings/values.ts";
import { defineCommand } from "./command.ts";
import { CARE, fromWorkflow, stateOf, storeMistakes } from "./store-settings.ts";

export const command = defineCommand({
  settings: {
    ...CARE,
    json: toggle(
      "Print JSON: `url`, `title`, `date`, `state`, `reason`, `statusId`, `statusUrl` and `channels` of each post.",
    ),
  },
  defaults: fromWorkflow,
  crossCheck: (settings) => storeMistakes(settings),
  async run({ settings, runtime, terminal }) {
    const posts = listPosts(await stateOf(settings, runtime));
    if (settings.json) terminal.printJson(posts);
    else terminal.print(posts.map(describe).join("\n") || "No post is recorded yet.");
    return true;
  },
});

function describe({ date = "", state, title, url, reason, statusId, statusUrl, channels }: ListedPost): string {
  const others = Object.entries(channels).filter(
    ([id]) => !findFormat(id) || Object.keys(channels).filter(findFormat).length > 1,
  );
  const details = [
    title && url,
    statusId && `toot: ${statusUrl ?? statusId}`,
    reason && `why: ${reason}`,
    ...others.map(
      ([id, other]) =>
        `${findFormat(id) ? id : id.split(":")[0]}: ${other.state}${other.reason ? ` (${other.reason})` : ""}`,
    ),
  ];
  return [`${date.slice(0, 10).padEnd(10)}  ${state.padEnd(9)}  ${title || url}`, ...details.filter(Boolean)].join(
    `\n${" ".repeat(23)}`,
  );
}
