import * as v from "valibot";
import type { SizeLimit } from "../net/errors.ts";
import { webUrl } from "../formats/hosts.ts";
import type { Http } from "../net/http.ts";
import { TransientError } from "../runtime/errors.ts";

export const GistFile = v.object({
  size: v.number(),
  raw_url: v.string(),
  truncated: v.optional(v.boolean()),
  content: v.nullish(v.string()),
});

/** A file's whole text, from its raw address where the API has cut it short. That host needs no token, so it is sent none. */
export async function contentOf(
  name: string,
  file: v.InferOutput<typeof GistFile>,
  http: Http,
  limit?: SizeLimit,
): Promise<string> {
  if (!file.truncated && typeof file.content === "string") return file.content;
  const url = webUrl(file.raw_url);
  const response = url && (await http.request({ url, limit }));
  if (response?.status === 200 && response.body.length === file.size) return response.body.toString();
  throw new TransientError(`GitHub did not serve the whole of ${name} (status ${response?.status}).`);
}
