import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { UsageError, UserError } from "../runtime/errors.ts";
import { DRY_RUN, GIST, MASTODON } from "../settings/announce.ts";
import { Mistake, type SettingsOf } from "../settings/setting.ts";
import { anyText, optional, serverAddress, toggle, webAddress } from "../settings/values.ts";
import { announceWorkflow, type WorkflowPlan } from "../setup/announce-workflow.ts";
import { PLAIN_SNIPPET } from "../setup/generators.ts";
import { defaultBranch } from "../setup/git.ts";
import { nextSteps } from "../setup/next-steps.ts";
import { recogniseSite, type Site } from "../setup/recognise-site.ts";
import {
  announceSteps,
  type Deploy,
  findDeploy,
  PAGES_WORKFLOW,
  readWorkflows,
  WORKFLOWS,
} from "../setup/workflows.ts";
import { defineCommand } from "./command.ts";
import { builtFile } from "./dist-folder.ts";
import { ask } from "./questions.ts";
import type { Terminal } from "./terminal.ts";

const WORKFLOW_FILE = `${WORKFLOWS}/tootback.yml`;
const DEPLOY_CHOICES =
  '"pages" (Pages builds a branch), "other" (Netlify, Cloudflare and the like), or the name of your deploy workflow';

function deploy(text: string): Deploy {
  if (text === "") throw new Mistake(`it must be ${DEPLOY_CHOICES}`);
  if (text.toLowerCase() === "other") return "other host";
  return { workflows: [text.toLowerCase() === "pages" ? PAGES_WORKFLOW : text] };
}

function siteAddress(text: string): string {
  return webAddress(text.includes("://") ? text : `https://${text}`).replace(/\/?$/, "/");
}

const SETTINGS = {
  mastodonUrl: { description: MASTODON.mastodonUrl.description, parse: optional(serverAddress) },
  siteUrl: { description: "The blog's public address.", parse: optional(siteAddress) },
  feed: { description: "The feed's address, if it is not the generator's usual one.", parse: optional(webAddress) },
  deploy: { description: `How the blog goes live: ${DEPLOY_CHOICES}.`, parse: optional(deploy) },
  postsDir: { description: "The folder with the posts' Markdown.", parse: optional(anyText) },
  gistId: { ...GIST.gistId, description: "A gist that you have already, as OWNER/ID or its address." },
  action: { description: "What the workflow's `uses:` names.", default: "OWNER/tootback@v1", parse: anyText },
  comments: toggle("Copy the comments script into the site, and print the snippet.", true),
  force: toggle("Replace files that are there already."),
  ...DRY_RUN,
} as const;
type Settings = SettingsOf<typeof SETTINGS>;

export const command = defineCommand({
  operands: "[FOLDER]",
  settings: SETTINGS,
  async run({ settings, operands: [root = "."], terminal }) {
    if (!existsSync(root))
      throw new UsageError([`There is no folder ${root}. Name the blog's repository, or run this in it.`]);
    const site = recogniseSite(root);
    const plan = await planWorkflow(settings, site, root, terminal);
    const how =
      plan.deploy === "other host"
        ? "by a host that tells GitHub nothing"
        : `by the workflow ${plan.deploy.workflows.join(", then ")}`;
    terminal.print(
      `Generator: ${site?.generator ?? "not recognised"}\nFeed:      ${plan.feed}\nDeployed:  ${how}\nServer:    ${plan.mastodonUrl}\n`,
    );

    const files = new Map([[WORKFLOW_FILE, announceWorkflow(plan)]]);
    if (settings.comments && site)
      files.set(posix.join(site.staticDir, "tootback/comments.js"), readFileSync(builtFile("comments.js"), "utf8"));
    await writeFiles(files, root, settings, terminal);

    const { owner, id } = settings.gistId ?? {};
    const snippet = site?.snippet ?? {
      ...PLAIN_SNIPPET,
      how: `${PLAIN_SNIPPET.how}. Copy ${builtFile("comments.js")} to /tootback/ on the site`,
    };
    const facts = {
      mastodonUrl: plan.mastodonUrl,
      gist: owner && `${owner}/${id}`,
      missingFeed: settings.feed ? undefined : site?.missingFeed,
    };
    for (const { heading, text } of nextSteps(facts, settings.comments ? snippet : undefined)) {
      terminal.print(`\n${heading}`, "bold");
      terminal.print(text.replace(/^(?=.)/gm, "   "));
    }
    return true;
  },
});

/** A flag, else what the repository shows, else a question. */
async function planWorkflow(
  settings: Settings,
  site: Site | undefined,
  root: string,
  terminal: Terminal,
): Promise<WorkflowPlan> {
  const workflows = readWorkflows(root);
  const elsewhere = announceSteps(workflows).find(({ workflow }) => workflow.file !== WORKFLOW_FILE);
  if (elsewhere && !settings.force) {
    throw new UserError(
      `${elsewhere.workflow.file} runs tootback already.`,
      'check it with "tootback doctor", or add --force for a second workflow.',
    );
  }
  const address =
    settings.feed ??
    settings.siteUrl ??
    site?.address ??
    (await ask(terminal, "What is the blog's public address?", siteAddress));
  const feed = settings.feed ?? (address && new URL(site?.feed.replace(/^\//, "") ?? "", address).href);
  const mastodonUrl =
    settings.mastodonUrl ??
    (site?.profile && serverAddress(site.profile)) ??
    (await ask(terminal, "Which Mastodon server is the account on, such as mastodon.social?", serverAddress));
  const deployed =
    settings.deploy ??
    findDeploy(root, workflows) ??
    // Pages builds Jekyll, and nothing else, with no workflow in the repository.
    (site?.generator === "Jekyll"
      ? deploy("pages")
      : await ask(terminal, `How does the blog go live: ${DEPLOY_CHOICES}?`, deploy));
  if (!feed || !mastodonUrl || !deployed) {
    const missing = [
      !feed && "The blog's address was not found. Add --site-url https://blog.example.",
      !mastodonUrl && "The Mastodon server was not found. Add --mastodon-url https://mastodon.social.",
      !deployed && `No deploy workflow was found. Add --deploy with ${DEPLOY_CHOICES}.`,
    ];
    throw new UsageError(missing.filter((message) => message !== false));
  }
  const postsDir = settings.postsDir ?? site?.postsDir;
  return {
    action: settings.action,
    deploy: deployed,
    feed,
    mastodonUrl,
    postsDir,
    gistId: settings.gistId?.id,
    branch: defaultBranch(root),
  };
}

/** All or none: every question about replacing comes before the first write. */
async function writeFiles(
  files: ReadonlyMap<string, string>,
  root: string,
  { force, dryRun }: Settings,
  terminal: Terminal,
): Promise<void> {
  const changed: [string, string][] = [];
  for (const [file, text] of files) {
    const present = existsSync(join(root, file))
      ? readFileSync(join(root, file), "utf8").replaceAll("\r\n", "\n")
      : undefined;
    const isFree = present === undefined || present === text || force || dryRun;
    const mayWrite = isFree || (await ask(terminal, `Replace ${file}? [y/N]`, (answer) => /^y/i.test(answer)));
    if (mayWrite === undefined)
      throw new UserError(
        `${file} is there already, with other content. Nothing was written.`,
        "add --force to replace it.",
      );
    if (mayWrite && present !== text) changed.push([file, text]);
    else terminal.print(`Kept ${file}`);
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
