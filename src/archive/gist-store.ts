import { ARCHIVE_FILE } from "../formats/archived-thread.ts";
import { dataOf, type GitHubAnswer, GitHubClient } from "../github/client.ts";
import { contentOf, type FileContents, FullGist, GIST_TOKEN_FIX } from "../github/gists.ts";
import { TooLarge } from "../net/errors.ts";
import { type Http, isServerTrouble } from "../net/http.ts";
import { TransientError, UserError } from "../runtime/errors.ts";
import { MARKER_TEXT } from "./format.ts";
import { type ArchiveStore, holdsMapping, READ_LIMIT } from "./store.ts";

const NEW_GIST_FIX =
  "make a secret gist with any one file at https://gist.github.com, and store its id in the secret for archive-gist.";

/** It must never hold `[tootback repository N]`, by which the mapping's gist is found. */
export function archiveDescription(blog: string): string {
  return `Archived replies of ${blog} [tootback archive]`;
}

export const NEW_ARCHIVE_FILES: FileContents = { [ARCHIVE_FILE]: { content: MARKER_TEXT } };

export class GistArchiveStore implements ArchiveStore {
  /** Known once the gist has been read. */
  owner?: string;
  readonly #id: string;
  readonly #client: GitHubClient;
  readonly #anonymous: GitHubClient;
  readonly #http: Http;

  /** Reading needs no token. */
  constructor(id: string, apiUrl: string, token: string | undefined, http: Http) {
    this.#id = id;
    this.#client = new GitHubClient(apiUrl, token, http);
    this.#anonymous = token ? new GitHubClient(apiUrl, undefined, http) : this.#client;
    this.#http = http;
  }

  async list(): Promise<Map<string, () => Promise<string>>> {
    const ask = (client: GitHubClient): Promise<GitHubAnswer> =>
      client.send(({ rest }) => rest.gists.get({ gist_id: this.#id }));
    let answer = await ask(this.#client);
    // GITHUB_TOKEN may not even read a gist, though a visitor may.
    if ([401, 403].includes(answer.status) && this.#client !== this.#anonymous) answer = await ask(this.#anonymous);
    if (answer.status === 404) {
      throw new UserError("GitHub knows no gist with the id in archive-gist.", `correct it, or ${NEW_GIST_FIX}`);
    }
    const gist = dataOf(answer, FullGist);
    if (!gist) throw new TransientError(`GitHub answered ${answer.description}, not with the archive's gist.`);
    if (gist.public !== false) throw new UserError("archive-gist names a public gist.", NEW_GIST_FIX);
    if (holdsMapping(Object.keys(gist.files))) {
      throw new UserError("archive-gist names the mapping's gist, whose address is in your pages.", NEW_GIST_FIX);
    }
    if (gist.truncated) {
      throw new UserError(
        "The archive's gist has over 300 files, and GitHub lists only some.",
        "delete those that are not tootback's.",
      );
    }
    this.owner = gist.owner?.login;
    return new Map(
      Object.entries(gist.files).map(([name, file]) => [
        name,
        async () => {
          if (file.size > READ_LIMIT.bytes) throw new TooLarge(name, READ_LIMIT);
          return contentOf(name, file, this.#http, READ_LIMIT);
        },
      ]),
    );
  }

  async write(added: ReadonlyMap<string, string>, deleted: readonly string[]): Promise<void> {
    const files = Object.fromEntries<unknown>([
      ...[...added].map(([name, content]) => [name, { content }] as const),
      ...deleted.map((name) => [name, null] as const),
    ]);
    // Octokit's types for `gists.update` lack the null that deletes a file.
    const answer = await this.#client.send(({ request }) =>
      request({ method: "PATCH", url: "/gists/{gist_id}", gist_id: this.#id, files }),
    );
    if (dataOf(answer, FullGist)) return;
    const problem = `GitHub answered ${answer.description} when asked to write the archive's gist`;
    // 422 is the answer to deleting a file that another run has just replaced.
    if (answer.status < 300 || [409, 422].includes(answer.status) || isServerTrouble(answer.status)) {
      throw new TransientError(`${problem}.`);
    }
    throw new UserError(`${problem}.`, GIST_TOKEN_FIX);
  }
}
