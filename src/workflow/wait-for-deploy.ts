import * as v from "valibot";
import { dataOf, GitHubClient } from "../github/client.ts";
import { isServerTrouble } from "../net/http.ts";
import { Interrupted, messageOf, TransientError } from "../runtime/errors.ts";
import type { Runtime } from "../net/runtime.ts";
import { HOUR, SECOND } from "../runtime/time.ts";
import type { AnnounceSettings } from "../settings/announce.ts";
import { type Origin, type Trigger, whyNoDeploy, type WorkflowRun, WorkflowRunSchema } from "./origin.ts";

const POLL = 5 * SECOND;
// A run can stay queued for good, or wait days for a reviewer. If it ever ends, it starts an announcement of its own.
const STUCK_AFTER = HOUR;
const RunList = v.object({ workflow_runs: v.array(WorkflowRunSchema) });

/** Waits until deploys have been quiet for the debounce. Resolves with when the last one ended, if there was one. */
export async function waitForDeploy(
  settings: AnnounceSettings,
  origin: Origin,
  deadline: number,
  runtime: Runtime,
): Promise<number | undefined> {
  const { clock, log } = runtime;
  const { trigger } = origin;
  if (trigger.kind !== "deploy" && trigger.kind !== "workflow") return undefined;
  const debounce = settings.debounce * SECOND;
  const waitUntil = (moment: number): Promise<void> => clock.sleep(Math.min(moment, deadline) - clock.now());
  let deployedAt = Math.min(clock.now(), trigger.kind === "workflow" ? trigger.completedAt : Infinity);
  if (debounce === 0) return deployedAt;
  if (clock.now() < deployedAt + debounce)
    log.info(`Waiting for ${settings.debounce} seconds of quiet after the last deploy.`);

  while (trigger.kind === "workflow") {
    let runs: WorkflowRun[];
    try {
      runs = await recentDeploys(trigger, settings.githubToken, origin, runtime);
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      log.warn(`Later deploys cannot be seen, so the plain debounce is waited out. ${messageOf(error)}`);
      break;
    }
    const isBusy = runs.some((run) => run.status !== "completed" && !isStuck(run, clock.now()));
    const ends = runs.filter(({ status }) => status === "completed").map((run) => Date.parse(run.updated_at) || 0);
    deployedAt = Math.min(clock.now(), Math.max(deployedAt, ...ends));
    if (!isBusy && clock.now() >= deployedAt + debounce) return deployedAt;
    if (clock.now() >= deadline) {
      log.warn("Deploys were still not quiet at wait-timeout. Going on with what is live.");
      return deployedAt;
    }
    await waitUntil(Math.min(clock.now() + POLL, isBusy ? Infinity : deployedAt + debounce));
  }
  await waitUntil(deployedAt + debounce);
  return deployedAt;
}

function isStuck(run: WorkflowRun, now: number): boolean {
  return now - Date.parse(run.updated_at) > STUCK_AFTER;
}

async function recentDeploys(
  { workflowId, branch }: Extract<Trigger, { kind: "workflow" }>,
  token: string | undefined,
  { apiUrl, repository, runId }: Origin,
  { http }: Runtime,
): Promise<WorkflowRun[]> {
  const [owner = "", repo = ""] = repository?.name.split("/") ?? [];
  const query = { owner, repo, workflow_id: workflowId, branch, per_page: 30 };
  const response = await new GitHubClient(apiUrl, token, http).send(({ rest }) => rest.actions.listWorkflowRuns(query));
  const runs = dataOf(response, RunList)?.workflow_runs;
  if (runs) return runs.filter((run) => `${run.id}` !== runId && !whyNoDeploy(run, repository?.name));
  const advice = isServerTrouble(response.status) ? "" : ' Give the job the permission "actions: read".';
  throw new TransientError(`GitHub answered ${response.description}.${advice}`);
}
