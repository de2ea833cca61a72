import { prerender } from "../prerender/prerender.ts";
import { reportLines } from "../prerender/report-text.ts";
import { crossCheckPrerender, PRERENDER_OPTIONS } from "../settings/prerender.ts";
import { defineCommand } from "./command.ts";
import { fromWorkflow } from "./store-settings.ts";

export const command = defineCommand<typeof PRERENDER_OPTIONS>({
  operands: "SITE",
  settings: PRERENDER_OPTIONS,
  defaults: async () => ({ "mastodon-url": (await fromWorkflow())["mastodon-url"] }),
  crossCheck: crossCheckPrerender,
  async run({ settings, operands: [site = ""], runtime, terminal }) {
    const report = await prerender(
      { ...settings, site },
      { environment: process.env, workspace: process.cwd() },
      runtime,
    );
    for (const line of reportLines(report)) terminal.print(line);
    return true;
  },
});
