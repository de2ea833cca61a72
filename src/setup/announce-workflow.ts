// Writes the workflow that `init` adds. The examples are made by it too.
import { stringify } from "yaml";
import type { Deploy } from "./workflows.ts";

export interface WorkflowPlan {
  readonly action: string;
  readonly deploy: Deploy;
  readonly feed: string;
  readonly mastodonUrl: string;
  readonly postsDir?: string;
  readonly gistId?: string;
  /** The default branch, for a host that builds on its own. */
  readonly branch: string;
}

function yamlText(text: string): string {
  return stringify(text, { lineWidth: 0 }).trim();
}

/** `workflows:`, `branches:` and `paths:` take patterns. */
function escapePattern(name: string): string {
  return name.replace(/[*?+[\]!\\]/g, "\\$&");
}

function triggerLines({ deploy, postsDir, branch }: WorkflowPlan): string {
  if (deploy !== "other host") {
    return `  workflow_run:
    # The name of the workflow that deploys. Pages' built-in one is pages-build-deployment.
    workflows:
${deploy.workflows.map((name) => `      - ${yamlText(escapePattern(name))}`).join("\n")}
    types: [completed]`;
  }
  return `  push:
    branches:
      - ${yamlText(escapePattern(branch))}
    # Where your posts are. A push that brings no new post is polled for the whole wait-timeout.
    paths:
      - ${yamlText(postsDir ? `${escapePattern(postsDir)}/**` : "**.md")}`;
}

export function announceWorkflow(plan: WorkflowPlan): string {
  const { action, deploy, feed, mastodonUrl, postsDir, gistId } = plan;
  const followsWorkflow = deploy !== "other host";
  const lines = (...all: readonly (string | false | undefined)[]): string => all.filter(Boolean).join("\n");
  const permissions = lines(
    followsWorkflow && "  actions: read # to see later deploys during the debounce",
    postsDir && "  contents: read # to read the posts' front matter",
  );
  return `name: Announce on Mastodon

on:
${triggerLines(plan)}
  # The safety net: it sends what a failed or missed run has left.
  schedule:
    - cron: "17 6 * * *"
  workflow_dispatch:
    inputs:
      post-url:
        description: Announce this post, though it is old
      mark-seen:
        description: Record every post in the feed as old
        type: boolean
      dry-run:
        description: Only show what would be done
        type: boolean

permissions:${permissions ? `\n${permissions}` : " {}"}

jobs:
  announce:
${lines(
  followsWorkflow &&
    `    if: >-
      github.event_name != 'workflow_run' ||
      (github.event.workflow_run.conclusion == 'success' &&
      !startsWith(github.event.workflow_run.event, 'pull_request') &&
      github.event.workflow_run.head_repository.full_name == github.repository)`,
  "    runs-on: ubuntu-latest",
  followsWorkflow && "    # On the job, so that an event which the `if` turns away cannot cancel a waiting run.",
  "    concurrency: tootback",
  "    steps:",
  postsDir && "      - uses: actions/checkout@v5\n        with:\n          persist-credentials: false",
  `      - uses: ${yamlText(action)}`,
  "        with:",
  `          feed: ${yamlText(feed)}`,
  `          mastodon-url: ${yamlText(mastodonUrl)}`,
  "          mastodon-token: ${{ secrets.MASTODON_TOKEN }}",
  "          gist-token: ${{ secrets.GIST_TOKEN }}",
  gistId && `          gist-id: "${gistId}"`,
  postsDir && `          posts-dir: ${yamlText(postsDir)}`,
  !followsWorkflow && "          wait-for-post: true",
  ...["post-url", "mark-seen", "dry-run"].map((name) => `          ${name}: \${{ inputs.${name} }}`),
)}
`;
}
