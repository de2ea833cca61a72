// Reads files of a gist by name. Unlike the ledger's store it loads no Octokit, and never fetches the large ledger.
import * as v from "valibot";
import { contentOf, GistFile } from "../../github/gist-file.ts";
import { isSafeForSecrets, webUrl } from "../../formats/hosts.ts";
import type { HttpResponse } from "../../net/http.ts";
import { describeAnswer, jsonOf } from "../../net/json.ts";
import { TransientError } from "../../runtime/errors.ts";
import type { Job } from "../job.ts";

const Gist = v.object({
  // With over 300 files only some are listed, and a hidden.txt could be among the others.
  truncated: v.optional(v.literal(false)),
  files: v.record(v.string(), GistFile),
});

/** The reader resolves with `undefined` for a file that the gist does not have. */
export async function openGist(
  apiUrl: string,
  id: string,
  job: Job,
): Promise<(name: string) => Promise<string | undefined>> {
  const { settings, runtime, report } = job;
  const url = webUrl(`${apiUrl.replace(/\/$/, "")}/gists/${id}`);
  if (!url || !isSafeForSecrets(url)) throw new Error(`GITHUB_API_URL is "${apiUrl}", which is no https address.`);
  const ask = (token?: string): Promise<HttpResponse> => {
    const headers = { accept: "application/vnd.github+json", ...(token && { authorization: `Bearer ${token}` }) };
    return runtime.http.request({ url, headers });
  };

  let answer = await ask(settings.gistToken);
  if (settings.gistToken && (answer.status === 401 || answer.status === 403)) {
    report.warn(`GitHub answered ${describeAnswer(answer)} to gist-token, so the gist is read without it.`);
    answer = await ask();
  }
  if (answer.status === 404) throw new Error("GitHub knows no such gist. Check its id.");
  const gist = answer.status === 200 ? jsonOf(answer, Gist) : undefined;
  if (!gist) throw new TransientError(`GitHub answered ${describeAnswer(answer)}, not with the whole gist.`);

  return async (name) => {
    const file = gist.files[name];
    return file && contentOf(name, file, runtime.http);
  };
}
