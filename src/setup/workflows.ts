// Reads the repository's workflows: which one deploys, and which one announces.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { entriesOf, readConfig, readText, textAt, valueAt } from "./site-config.ts";

export const WORKFLOWS = ".github/workflows";
export const PAGES_WORKFLOW = "pages-build-deployment";

export interface Workflow {
  /** From the repository's root. */
  readonly file: string;
  /** The name that `workflow_run` matches: `name:`, or else the file's path. */
  readonly name: string;
  readonly text: string;
  readonly content: unknown;
  /** Set when the file cannot be read. */
  readonly problem?: unknown;
}

export function readWorkflows(root: string): Workflow[] {
  const folder = join(root, WORKFLOWS);
  const files = existsSync(folder) ? readdirSync(folder).filter((name) => /\.ya?ml$/.test(name)) : [];
  return files.sort().map((name) => {
    const [file, path] = [`${WORKFLOWS}/${name}`, join(folder, name)];
    const text = readText(path).replace(/^\s*#.*/gm, "");
    try {
      const content = readConfig(path);
      return { file, name: textAt(content, "name") ?? file, text, content };
    } catch (problem) {
      return { file, name: file, text, content: undefined, problem };
    }
  });
}

/** A deploy that GitHub sees, by its workflows' names, or one that a host makes on its own. */
export type Deploy = { readonly workflows: readonly string[] } | "other host";

const PUSHES_TO_PAGES =
  /actions-gh-pages|github-pages-deploy-action|ghaction-github-pages|gh-deploy|zola-deploy-action/;
const DEPLOYS =
  /actions\/deploy-pages|cloudflare\/(?:pages|wrangler)|actions?-netlify|netlify\/actions|vercel-action|-deploy@|(?:netlify|vercel|hugo|pages|wrangler) deploy|vercel --prod|s3 sync|rsync |deploy-to-neocities/;
const HOST_FILES = ["netlify.toml", "vercel.json", "wrangler.toml", "wrangler.jsonc"];

export function findDeploy(root: string, workflows: readonly Workflow[]): Deploy | undefined {
  const live = workflows.filter(({ content }) =>
    triggersOf(content).some((event) => !event.startsWith("pull_request")),
  );
  const names = live.filter(({ text }) => DEPLOYS.test(text) || PUSHES_TO_PAGES.test(text)).map(({ name }) => name);
  // A push to the Pages branch goes live with Pages' own run, but that run does not always trigger a workflow.
  if (live.some(({ text }) => PUSHES_TO_PAGES.test(text))) names.push(PAGES_WORKFLOW);
  if (names.length > 0) return { workflows: names };
  return HOST_FILES.some((file) => existsSync(join(root, file))) ? "other host" : undefined;
}

export function triggersOf(content: unknown): string[] {
  const on = valueAt(content, "on");
  return typeof on === "string" || Array.isArray(on) ? [on].flat().map(String) : entriesOf(on).map(([event]) => event);
}

export interface AnnounceStep {
  readonly workflow: Workflow;
  readonly job: unknown;
  readonly inputs: Readonly<Record<string, string>>;
}

export function stepsOf(job: unknown): unknown[] {
  return entriesOf(valueAt(job, "steps")).map(([, step]) => step);
}

export function announceSteps(workflows: readonly Workflow[]): AnnounceStep[] {
  return workflows.flatMap((workflow) =>
    entriesOf(valueAt(workflow.content, "jobs")).flatMap(([, job]) =>
      stepsOf(job)
        .filter((step) => /tootback(?:@|\/?$)/i.test(textAt(step, "uses") ?? ""))
        .map((step) => {
          const inputs = entriesOf(valueAt(step, "with")).map(([name, value]) => [
            name,
            value === null ? "" : String(value as string),
          ]);
          return { workflow, job, inputs: Object.fromEntries(inputs) as Record<string, string> };
        }),
    ),
  );
}

export function isExpression(value: string): boolean {
  return value.includes("${{");
}

/** The step's inputs that are literal values, not expressions. */
export function plainInputs(step: AnnounceStep | undefined): Partial<Record<string, string>> {
  return Object.fromEntries(Object.entries(step?.inputs ?? {}).filter(([, value]) => !isExpression(value)));
}

/** The names under `workflow_run`, as the patterns that they are. */
export function followedWorkflows({ content }: Workflow): string[] {
  return [valueAt(content, "on", "workflow_run", "workflows") ?? []].flat().map(String);
}

export function unescapePattern(pattern: string): string {
  return pattern.replace(/\\(.)/g, "$1");
}

/** The deploy that a step was set up to follow. */
export function deployOf({ workflow, inputs }: AnnounceStep): Deploy | undefined {
  const workflows = followedWorkflows(workflow).map(unescapePattern);
  return workflows.length > 0 ? { workflows } : inputs["wait-for-post"] === "true" ? "other host" : undefined;
}
