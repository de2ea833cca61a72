import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { UserError } from "../runtime/errors.ts";
import { decodeSavedText } from "../runtime/text.ts";
import { addressKey } from "../formats/address.ts";
import type { PostSource } from "./post-source.ts";
import type { Post } from "./post.ts";
import { describeSource } from "./source/describe.ts";
import { readSourceFiles, type SourceFile } from "./source/files.ts";
import { readFrontMatter } from "./source/front-matter.ts";
import { Matcher } from "./source/matching.ts";

export type { PostSource };

export interface SourceMatch {
  readonly source?: PostSource;
  /** The post's file was found but cannot be used. It might say `mastodon: false`, so the post must wait. */
  readonly problem?: string;
  /** It is unclear which file is the post's. The toot is made from the feed alone. */
  readonly warning?: string;
}

export interface Sources {
  match(post: Post): SourceMatch;
}

const SAY_WHICH = 'add the post\'s path as "permalink" or "url" to the front matter of its own file.';

/** Reads the source files under a folder. `posts` are all that the feeds list: a file belongs to only one of them. */
export async function openSources(folder: string, posts: readonly Post[]): Promise<Sources> {
  const files = readSourceFiles(folder);
  if (files.length === 0 && posts.length > 0) {
    throw new UserError(
      `The folder ${folder} has no Markdown files.`,
      'set "posts-dir" to the folder of the posts\' sources, such as _posts, content or docs/blog/posts.',
    );
  }
  const matcher = new Matcher(files);
  const separator = siteSeparator(resolve(folder));
  const claims = new Map<SourceFile, { readonly post: Post; readonly rank: number }[]>();
  for (const post of posts) {
    const { files: found, rank } = matcher.find(post);
    if (found[0] && found.length === 1)
      claims.set(found[0], [...(claims.get(found[0]) ?? []).slice(-9), { post, rank }]);
  }

  const match = (post: Post): SourceMatch => {
    const { files: found, rank } = matcher.find(post);
    const [file] = found;
    if (!file) return {};
    if (found.length > 1)
      return unclear(
        post,
        `could come from ${found
          .slice(0, 5)
          .map(({ path }) => path)
          .join(" or ")}`,
      );
    const rivals = (claims.get(file) ?? []).filter((claim) => addressKey(claim.post.url) !== addressKey(post.url));
    if (rivals.some((rival) => rival.rank < rank)) return {};
    const rival = rivals.find((claim) => claim.rank === rank);
    if (rival) return unclear(post, `and ${rival.post.url} could both come from ${file.path}`);
    if (file.problem) return { problem: file.problem };
    try {
      return { source: describeSource(file, separator) };
    } catch (error) {
      if (error instanceof UserError) return { problem: error.message };
      throw error;
    }
  };
  return { match };
}

function unclear(post: Post, why: string): SourceMatch {
  return { warning: `${post.url} ${why}, so no source is used for it.\nTo fix: ${SAY_WHICH}` };
}

/** Jekyll's `excerpt_separator`, from the `_config.yml` in or just above the folder. */
function siteSeparator(folder: string): string | undefined {
  const config = [folder, dirname(folder), dirname(dirname(folder))]
    .flatMap((place) => ["_config.yml", "_config.yaml"].map((name) => join(place, name)))
    .find(existsSync);
  try {
    const line = config && /^excerpt_separator *:.*/m.exec(decodeSavedText(readFileSync(config)))?.[0];
    const separator = line && readFrontMatter(`---\n${line}\n---`).data.excerpt_separator;
    return typeof separator === "string" ? separator : undefined;
  } catch {
    // Jekyll would not have built the site from such a file, so it is not the site's.
    return undefined;
  }
}
