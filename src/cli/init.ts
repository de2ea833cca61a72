import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { UsageError, UserError } from "../runtime/errors.ts";
import { announceWorkflow } from "../setup/announce-workflow.ts";
import { plainSnippet } from "../setup/generators.ts";
import { repositoryRoot } from "../setup/git.ts";
import { nextSteps } from "../setup/next-steps.ts";
import { recogniseSite } from "../setup/recognise-site.ts";
import { defineCommand } from "./command.ts";
import { builtFile } from "./dist-folder.ts";
import { INIT, type InitSettings, planWorkflow, WORKFLOW_FILE } from "./init-plan.ts";
import { ask } from "./questions.ts";
import type { Terminal } from "./terminal.ts";

export const command = defineCommand({
  operands: "[FOLDER]",
  settings: INIT,
  async run({ settings, operands: [root = repositoryRoot()], terminal }) {
    if (!existsSync(root))
      throw new UsageError([`There is no folder ${root}. Name the blog's repository, or run this in it.`]);
    const site = recogniseSite(root);
    const plan = await planWorkflow(settings, site, root, terminal);
    const { deploy, feed, mastodonUrl } = plan;
    terminal.print(`Generator: ${site?.generator ?? "not recognised"}
Feed:      ${feed}
Deployed:  by ${deploy === "other host" ? "a host that tells GitHub nothing" : `the workflow ${deploy.workflows.join(", then ")}`}
Server:    ${mastodonUrl}\n`);

    const files = new Map([[WORKFLOW_FILE, announceWorkflow(plan)]]);
    const script = builtFile("comments.js");
    if (settings.comments && site)
      files.set(posix.join(site.staticDir, "tootback/comments.js"), readFileSync(script, "utf8"));
    await writeFiles(files, root, { ...settings, isSetUp: plan.isSetUp }, terminal);

    const { owner, id } = settings.gistId ?? {};
    const basePath = settings.siteUrl ? new URL(settings.siteUrl).pathname : "/";
    const snippet = site?.snippet ?? plainSnippet(basePath, `Copy ${script} into the site's folder tootback/.`);
    const missingFeed = settings.feed ? undefined : site?.missingFeed;
    const facts = { mastodonUrl, gist: owner && `${owner}/${id}`, missingFeed, action: settings.action };
    for (const { heading, text } of nextSteps(facts, settings.comments ? snippet : undefined)) {
      terminal.print(`\n${heading}`, "bold");
      terminal.print(text.replace(/^(?=.)/gm, "   "));
    }
    return true;
  },
});

/** All or none: every question about replacing comes before the first write. */
async function writeFiles(
  files: ReadonlyMap<string, string>,
  root: string,
  { force, dryRun, isSetUp }: InitSettings & { readonly isSetUp: boolean },
  terminal: Terminal,
): Promise<void> {
  const changed: [string, string][] = [];
  for (const [file, text] of files) {
    const present = existsSync(join(root, file))
      ? readFileSync(join(root, file), "utf8").replaceAll("\r\n", "\n")
      : undefined;
    const isFree = present === undefined || present === text || force || dryRun;
    const mayWrite = isFree || (await ask(terminal, `Replace ${file}? [y/N]`, (answer) => /^y/i.test(answer)));
    if (mayWrite === undefined && !isSetUp) {
      throw new UserError(
        `${file} is there already, with other content. Nothing was written.`,
        "add --force to replace it.",
      );
    }
    if (mayWrite && present !== text) changed.push([file, text]);
    else terminal.print(`Kept ${file}${present === text ? "" : ", which differs. Add --force to replace it."}`);
  }
  for (const [file, text] of changed) {
    if (dryRun) {
      terminal.print(`Would write ${file}${file === WORKFLOW_FILE ? `:\n\n${text}` : ""}`);
      continue;
    }
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), text);
    terminal.print(`Wrote ${file}`, "green");
  }
}
