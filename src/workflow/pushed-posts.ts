import * as v from "valibot";
import { dataOf, GitHubClient } from "../github/client.ts";
import type { Http } from "../net/http.ts";
import type { Origin } from "./origin.ts";

// GitHub lists no more files of a comparison than this.
const MOST_FILES = 300;
// A file that grows by more may hold several posts, as an Org file does.
const MOST_NEW_LINES = 10;
const SOURCE = /\.(?:md\w*|markdown|mkdn?|qmd|rmd|rst|adoc|org|ipynb|html|njk|astro)$/i;
const PUBLISHING_KEY =
  /^[+-][\s":]*(?:draft|pub|status|date|hidden|unlisted|slug|url|permalink|mastodon|tootback)\w*"?\s*[:=]/im;

const ChangedFile = v.object({ filename: v.string(), status: v.string(), patch: v.optional(v.string()) });

function mayAddPost({ filename, status, patch }: v.InferOutput<typeof ChangedFile>): boolean {
  if (status === "removed" || !SOURCE.test(filename)) return false;
  if (status !== "modified" || patch === undefined) return true;
  return PUBLISHING_KEY.test(patch) || patch.split("\n+").length - patch.split("\n-").length > MOST_NEW_LINES;
}

/** Whether the push that started this run may publish a post. Undefined if that cannot be found out. */
export async function pushMayAddPost(
  token: string | undefined,
  { apiUrl, repository, trigger }: Origin,
  http: Http,
): Promise<boolean | undefined> {
  const [owner, repo] = repository?.name.split("/") ?? [];
  // A workflow's push event does not list the files.
  const basehead = trigger.kind === "deploy" ? trigger.commits : undefined;
  if (!owner || !repo || !basehead) return undefined;
  const answer = await new GitHubClient(apiUrl, token, http)
    .send(({ rest }) => rest.repos.compareCommitsWithBasehead({ owner, repo, basehead }))
    .catch(() => undefined);
  const files = answer && dataOf(answer, v.object({ files: v.array(ChangedFile) }))?.files;
  return files && (files.length >= MOST_FILES || files.some(mayAddPost));
}
