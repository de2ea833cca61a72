import { posix } from "node:path";
import * as v from "valibot";
import { dataOf, GitHubClient } from "../github/client.ts";
import type { Runtime } from "../net/runtime.ts";
import type { Origin } from "./origin.ts";

export const WorkflowList = v.object({ workflows: v.array(v.object({ path: v.string(), state: v.string() })) });

export function enableCommand(path: string): string {
  return `gh workflow enable ${posix.basename(path)}`;
}

/**
 * Warns of each workflow that GitHub has disabled for inactivity, which a push does not undo. The job may have
 * no checkout, so it cannot tell which of them call it or rebuild the blog. Never rejects: this is only advice.
 */
export async function warnOfDisabledWorkflows(
  token: string | undefined,
  { apiUrl, repository }: Origin,
  { http, log }: Pick<Runtime, "http" | "log">,
): Promise<void> {
  const [owner, repo] = repository?.name.split("/") ?? [];
  if (!owner || !repo) return;
  const answer = await new GitHubClient(apiUrl, token, http)
    .send(({ rest }) => rest.actions.listRepoWorkflows({ owner, repo, per_page: 100 }))
    .catch(() => undefined);
  for (const { path, state } of (answer && dataOf(answer, WorkflowList)?.workflows) ?? []) {
    if (state !== "disabled_inactivity") continue;
    log.warn(
      `GitHub has disabled the scheduled workflow ${path} after 60 days without activity.\nTo fix: run "${enableCommand(path)}", or enable it on the Actions tab.`,
    );
  }
}
