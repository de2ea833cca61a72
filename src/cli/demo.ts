import { UserError } from "../runtime/errors.ts";
import { DAY } from "../runtime/time.ts";
import { workflowRunJson } from "../sandbox/github/workflow-runs.ts";
import { runStep, usualInputs } from "../sandbox/runner.ts";
import { type Sandbox, startSandbox } from "../sandbox/sandbox.ts";
import { defineCommand } from "./command.ts";
import { builtFile } from "./dist-folder.ts";
import type { Terminal } from "./terminal.ts";

const OLD_POSTS = [
  { path: "/hello/", title: "Hello, world", summary: "A first post.", tags: ["meta"] },
  { path: "/sourdough/", title: "A sourdough starter that survives holidays", summary: "Dry it.", tags: ["baking"] },
];
const NEW_POST = {
  path: "/comments-without-a-server/",
  title: "Comments without a server",
  summary:
    "<p>This blog is a folder of files, and now it has a comment section. Reply to the toot, and your words show up under the post.</p>",
  tags: ["static sites", "fediverse"],
};

export const command = defineCommand({
  settings: {},
  async run({ terminal }) {
    const sandbox = await startSandbox();
    try {
      await tellStory(sandbox, terminal);
      return true;
    } finally {
      await sandbox.close();
    }
  },
});

async function tellStory(sandbox: Sandbox, terminal: Terminal): Promise<void> {
  const { blog, github, mastodon } = sandbox;
  const show = (heading: string, text: string): void => {
    terminal.print(`\n${heading}`, "bold");
    terminal.print(text.trimEnd().replace(/^(?=.)/gm, "   "));
  };
  const deploy = async (heading: string): Promise<void> => {
    // The deploy ended a minute ago, so the debounce has passed.
    const run = github.addRun({ endsAt: Date.now() - 61_000 });
    const event = { name: "workflow_run", payload: { workflow_run: workflowRunJson(run, Date.now()) } };
    const { exitCode, log } = await runStep(sandbox, {
      nodeArguments: [builtFile("action.js")],
      inputs: usualInputs(sandbox),
      event,
    });
    show(heading, log);
    if (exitCode !== 0) throw new UserError("The action failed in the demo.", "report the lines above.");
  };

  terminal.print(
    "The real action runs against stand-ins for a blog, GitHub and Mastodon. Nothing leaves this machine.",
  );
  OLD_POSTS.forEach((post, index) => blog.publish({ ...post, date: new Date(Date.now() - (60 - 30 * index) * DAY) }));
  mastodon.post({ text: `I have a blog now! ${blog.url}/hello/`, createdAt: Date.now() - 60 * DAY });
  await deploy("1. The first run, on a blog with two posts. One was tooted by hand long ago.");
  blog.publish(NEW_POST);
  await deploy("2. A new post is deployed.");
  await deploy("3. The same deploy again.");

  show("The toot", mastodon.toots.at(-1)?.text ?? "");
  const [gist] = github.gists.values();
  for (const [name, text] of Object.entries(gist?.files ?? {})) show(`The gist: ${name}`, text);
}
