import { resolve } from "node:path";
import type { Post } from "../blog/post.ts";
import type { Sources } from "../blog/sources.ts";
import type { Draft } from "../formats/draft.ts";
import type { Wording } from "../compose/wording.ts";

/** Posts' sources and the drafts made from them. Opening this loads the code for both, which an idle run never needs. */
export interface Drafting {
  readonly match: (post: Post) => ReturnType<Sources["match"]>;
  readonly draft: (post: Post, wording: Wording) => Promise<Draft>;
}

export async function openDrafting(
  { postsDir }: Pick<Wording, "postsDir">,
  workspace: string,
  posts: readonly Post[],
): Promise<Drafting> {
  const sources = postsDir
    ? await (await import("../blog/sources.ts")).openSources(resolve(workspace, postsDir), posts)
    : undefined;
  const match: Drafting["match"] = (post) => sources?.match(post) ?? {};
  return {
    match,
    draft: async (post, wording) =>
      (await import("../compose/make-draft.ts")).makeDraft(post, wording, match(post).source),
  };
}
