// Reads files of a gist by name. Unlike the ledger's store it loads no Octokit, and never fetches the large ledger.
import * as v from "valibot";
import { isSafeForSecrets, webUrl } from "../../net/hosts.ts";
import type { HttpResponse } from "../../net/http.ts";
import { describeAnswer, jsonOf } from "../../net/json.ts";
import { PassingError } from "../../runtime/errors.ts";
import type { Job } from "../job.ts";

const Gist = v.object({
  // With over 300 files only some are listed, and a hidden.txt could be among the others.
  truncated: v.optional(v.literal(false)),
  files: v.record(
    v.string(),
    v.object({
      size: v.number(),
      raw_url: v.string(),
      truncated: v.optional(v.boolean()),
      content: v.nullish(v.string()),
    }),
  ),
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
  if (!gist) throw new PassingError(`GitHub answered ${describeAnswer(answer)}, not with the whole gist.`);

  return async (name) => {
    const file = gist.files[name];
    if (!file) return undefined;
    if (!file.truncated && typeof file.content === "string") return file.content;
    const rawUrl = webUrl(file.raw_url);
    const raw = rawUrl && (await runtime.http.request({ url: rawUrl }));
    if (raw?.status === 200 && raw.body.length === file.size) return raw.body.toString();
    throw new PassingError(`GitHub did not serve the whole of ${name}.`);
  };
}
