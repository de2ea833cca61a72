import * as v from "valibot";
import { type HttpResponse, isServerTrouble } from "../net/http.ts";
import { describeAnswer, jsonOf } from "../net/json.ts";
import { nextPageParameter } from "../net/link-header.ts";
import { TransientError, UserError } from "../runtime/errors.ts";
import type { GitHubClient } from "./client.ts";
import { GistFile } from "./gist-file.ts";

export const NEW_GIST_TOKEN = "https://github.com/settings/tokens/new?scopes=gist&description=tootback";
export const GIST_TOKEN_FIX = `set gist-token to a token of the gist's owner that may write gists: a classic one with the "gist" scope (${NEW_GIST_TOKEN}), or a fine-grained one with the account permission "Gists: write". GITHUB_TOKEN cannot.`;

const ListedGist = v.object({
  id: v.string(),
  html_url: v.string(),
  description: v.nullish(v.string(), ""),
  created_at: v.string(),
  owner: v.nullish(v.object({ login: v.string() })),
});
const FullGist = v.object({
  ...ListedGist.entries,
  truncated: v.optional(v.boolean()),
  files: v.record(v.string(), GistFile),
});

export type ListedGist = v.InferOutput<typeof ListedGist>;
export type FullGist = v.InferOutput<typeof FullGist>;
export type FileContents = Record<string, { content: string }>;

/** The token's own gists, oldest first. */
export async function listGists(client: GitHubClient): Promise<ListedGist[]> {
  const gists: ListedGist[] = [];
  for (let page: number | undefined = 1; page !== undefined;) {
    const asked: number = page;
    const response = await client.send((endpoint) => endpoint("GET /gists", { per_page: 100, page: asked }));
    gists.push(...expect(response, v.array(ListedGist), "list the gists"));
    const next = Number(nextPageParameter(response.headers.link, "page"));
    page = next > asked ? next : undefined;
  }
  const order = ({ created_at, id }: ListedGist): string => `${created_at} ${id}`;
  return gists.sort((a, b) => (order(a) < order(b) ? -1 : 1));
}

/** Undefined for a 404. */
export async function getGist(client: GitHubClient, id: string): Promise<FullGist | undefined> {
  const response = await client.send((endpoint) => endpoint("GET /gists/{gist_id}", { gist_id: id }));
  return response.status === 404 ? undefined : expect(response, FullGist, `read gist ${id}`);
}

export async function createGist(client: GitHubClient, description: string, files: FileContents): Promise<ListedGist> {
  const response = await client.send((endpoint) => endpoint("POST /gists", { description, public: false, files }));
  return expect(response, ListedGist, "make a gist");
}

export async function updateGist(client: GitHubClient, id: string, files: FileContents): Promise<void> {
  const response = await client.send((endpoint) => endpoint("PATCH /gists/{gist_id}", { gist_id: id, files }));
  expect(response, ListedGist, `write gist ${id}`);
}

function expect<Schema extends v.GenericSchema>(
  response: HttpResponse,
  schema: Schema,
  action: string,
): v.InferOutput<Schema> {
  const { status } = response;
  const answer = status < 300 ? jsonOf(response, schema) : undefined;
  if (answer !== undefined) return answer;
  if (status < 300) throw new TransientError(`GitHub's answer cannot be read, when asked to ${action}.`);
  const said = `GitHub answered ${describeAnswer(response)} when asked to ${action}`;
  if (isServerTrouble(status) || status === 409) throw new TransientError(`${said}.`);
  if (status === 401) throw new UserError(`${said}: the token is wrong, revoked or expired.`, GIST_TOKEN_FIX);
  // GitHub answers a write with 404 when the token lacks the scope, or is another user's.
  if (status === 403 || status === 404) throw new UserError(`${said}: the token lacks the permission.`, GIST_TOKEN_FIX);
  throw new UserError(`${said}.`, "check gist-id, and that GITHUB_API_URL is GitHub's API.");
}
