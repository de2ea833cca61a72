// What `init` puts in the workflow: a flag, else what the repository shows, else the answer to a question.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { UsageError, UserError } from "../runtime/errors.ts";
import { DRY_RUN, GIST, MASTODON } from "../settings/announce.ts";
import { Mistake, type SettingsOf } from "../settings/setting.ts";
import { anyText, optional, serverAddress, toggle, webAddress } from "../settings/values.ts";
import type { WorkflowPlan } from "../setup/announce-workflow.ts";
import { defaultBranch } from "../setup/git.ts";
import type { Site } from "../setup/recognise-site.ts";
import { announceSteps, type Deploy, deployOf, findDeploy, PAGES_WORKFLOW, plainInputs } from "../setup/workflows.ts";
import { readWorkflows, type Workflow, WORKFLOWS } from "../setup/workflows.ts";
import { ask } from "./questions.ts";
import type { Terminal } from "./terminal.ts";

export const WORKFLOW_FILE = `${WORKFLOWS}/tootback.yml`;
const DEPLOY_QUESTION = `How does the blog go live?
  pages   GitHub Pages builds it from a branch
  other   Netlify, Cloudflare or another host builds it
  NAME    your workflow of that name deploys it
>`;

function deploy(text: string): Deploy {
  if (text === "") throw new Mistake("it must be pages, other or a workflow's name");
  if (/^(?:other|netlify|cloudflare|vercel)$/i.test(text)) return "other host";
  return { workflows: [text.toLowerCase() === "pages" ? PAGES_WORKFLOW : text] };
}

function siteAddress(text: string): string {
  return webAddress(text.includes("://") ? text : `https://${text}`).replace(/\/?$/, "/");
}

export const INIT = {
  mastodonUrl: { description: MASTODON.mastodonUrl.description, parse: optional(serverAddress) },
  siteUrl: { description: "The blog's public address.", parse: optional(siteAddress) },
  feed: { description: "The feed's address, if it is not the generator's usual one.", parse: optional(webAddress) },
  deploy: {
    description:
      "How the blog goes live: `pages` (Pages builds a branch), `other` (Netlify, Cloudflare and the like), or your deploy workflow's name.",
    parse: optional(deploy),
  },
  postsDir: { description: "The folder with the posts' Markdown.", parse: optional(anyText) },
  gistId: { ...GIST.gistId, description: "A gist that you have already, as OWNER/ID or its address." },
  action: { description: "What the workflow's `uses:` names.", default: "OWNER/tootback@v1", parse: anyText },
  comments: toggle("Copy the comments script into the site, and print the snippet.", true),
  force: toggle("Replace files that are there already."),
  ...DRY_RUN,
} as const;
export type InitSettings = SettingsOf<typeof INIT>;

export interface InitPlan extends WorkflowPlan {
  /** The repository already has the workflow that `init` writes. */
  readonly isSetUp: boolean;
}

export async function planWorkflow(
  settings: InitSettings,
  site: Site | undefined,
  root: string,
  terminal: Terminal,
): Promise<InitPlan> {
  const workflows = readWorkflows(root);
  for (const { problem } of workflows) if (problem instanceof UserError) terminal.warn(problem.problem);
  const steps = announceSteps(workflows);
  const earlier = steps.find(({ workflow }) => workflow.file === WORKFLOW_FILE);
  if (steps[0] && !earlier && !settings.force) {
    throw new UserError(
      `${steps[0].workflow.file} runs tootback already.`,
      "check it with the doctor command, or add --force for a second workflow.",
    );
  }
  const before = plainInputs(earlier);

  const feedUnder = (address: string | undefined): string | undefined =>
    address && new URL(site?.feed.replace(/^\//, "") ?? "", address).href;
  const feed =
    settings.feed ??
    feedUnder(settings.siteUrl) ??
    before.feed ??
    feedUnder(site?.address ?? (await ask(terminal, "What is the blog's public address?", siteAddress)));
  const mastodonUrl =
    settings.mastodonUrl ??
    before["mastodon-url"] ??
    (site?.profile && serverAddress(site.profile)) ??
    (await ask(terminal, "Which Mastodon server is the account on, such as mastodon.social?", serverAddress));
  const deployed =
    settings.deploy ??
    (earlier && deployOf(earlier)) ??
    findDeploy(root, workflows) ??
    // Pages builds Jekyll, and nothing else, with no workflow in the repository.
    (site?.generator === "Jekyll" ? deploy("pages") : await ask(terminal, DEPLOY_QUESTION, deploy));
  const postsDir = settings.postsDir ?? before["posts-dir"] ?? site?.postsDir;

  const mistakes = [
    !feed && "The blog's address was not found. Add --site-url https://blog.example.",
    !mastodonUrl && "The Mastodon server was not found. Add --mastodon-url https://mastodon.social.",
    !deployed &&
      "No deploy workflow was found. Add --deploy pages, --deploy other (Netlify and the like) or --deploy NAME.",
    postsDir !== undefined &&
      !existsSync(join(root, postsDir)) &&
      `There is no folder ${postsDir}. Set --posts-dir to the one with the posts.`,
  ].filter((message) => message !== false);
  if (!feed || !mastodonUrl || !deployed || mistakes.length > 0) throw new UsageError(mistakes);
  warnOfUnknown(deployed, workflows, terminal);

  const gistId = settings.gistId?.id ?? before["gist-id"];
  return {
    action: settings.action,
    deploy: deployed,
    feed,
    mastodonUrl,
    postsDir,
    gistId,
    branch: defaultBranch(root),
    isSetUp: earlier !== undefined,
  };
}

function warnOfUnknown(deployed: Deploy, workflows: readonly Workflow[], terminal: Terminal): void {
  const names = [PAGES_WORKFLOW, ...workflows.map(({ name }) => name)];
  for (const name of deployed === "other host" ? [] : deployed.workflows) {
    if (!names.includes(name))
      terminal.warn(`No workflow is called "${name}" yet. The announcements follow only that exact name.`);
  }
}
