// What the generator's own settings say about how its source files are read.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { decodeSavedText } from "../../runtime/text.ts";
import { sharedCovers } from "./covers.ts";
import { isMdx, type SourceFile } from "./files.ts";
import { type FrontMatter, isTable, readFrontMatter, textOf } from "./front-matter.ts";

export interface Site {
  /** Jekyll's `excerpt_separator`. */
  readonly separator?: string;
  /** Only Jekyll reads `tags: one two` as two tags. */
  readonly isJekyll: boolean;
  /** hexo-blog-encrypt locks every post that has one of these tags. */
  readonly lockedTags: readonly string[];
  /** mkdocs-encryptcontent locks the whole site, or the pages that have a `level`. */
  readonly isLocked: boolean;
  readonly hasLockLevels: boolean;
  readonly sharedCovers: ReadonlySet<string>;
  /** Loaded only for a site that has MDX: it brings a JavaScript parser. */
  readonly mdxAsMarkdown?: (source: string) => string;
}

export const PLAIN_SITE: Site = {
  isJekyll: false,
  lockedTags: [],
  isLocked: false,
  hasLockLevels: false,
  sharedCovers: new Set(),
};

/** Reads the settings in or just above the folder. `generator` is the one that the feed names. */
export async function readSite(folder: string, files: readonly SourceFile[], generator?: string): Promise<Site> {
  const places = [0, 1, 2].reduce((all, step) => [...all, dirname(all[step] ?? folder)], [folder]);
  const find = (...names: string[]): string | undefined =>
    places.flatMap((place) => names.map((name) => join(place, name))).find(existsSync);
  const config = textIn(find("_config.yml", "_config.yaml"));
  const mkdocs = textIn(find("mkdocs.yml", "mkdocs.yaml"));
  const { excerpt_separator: separator } = settingIn(config, "excerpt_separator");
  const { encrypt } = settingIn(config, "encrypt");
  const tags: unknown[] = isTable(encrypt) && Array.isArray(encrypt.tags) ? encrypt.tags : [];

  const isOther = find("scaffolds", ".eleventy.js", ...["js", "cjs", "mjs"].map((end) => `eleventy.config.${end}`));
  const looksLikeJekyll = files.some(({ path }) => /(?:^|\/)(?:_posts\/|\d{4}-\d\d-\d\d-[^/]*$)/.test(path));
  return {
    separator: typeof separator === "string" ? separator : undefined,
    isJekyll: generator ? /jekyll/i.test(generator) : looksLikeJekyll && !isOther,
    lockedTags: tags.flatMap((tag) => textOf(isTable(tag) ? tag.name : undefined) ?? []),
    isLocked: /^[ \t]+global_password:/m.test(mkdocs),
    hasLockLevels: mkdocs.includes("encryptcontent"),
    sharedCovers: sharedCovers(files.map(({ data }) => data)),
    mdxAsMarkdown: files.some(isMdx) ? (await import("./mdx.ts")).mdxAsMarkdown : undefined,
  };
}

function textIn(path: string | undefined): string {
  try {
    return path ? decodeSavedText(readFileSync(path)) : "";
  } catch {
    return "";
  }
}

/** Parses one top-level setting alone, so that a mistake elsewhere in the file does not hide it. */
function settingIn(yaml: string, key: string): FrontMatter {
  const lines = new RegExp(`^${key} *:.*(?:\\r?\\n(?:[ \\t#].*)?$)*`, "m").exec(yaml)?.[0];
  try {
    return lines ? readFrontMatter(`---\n${lines}\n---`).data : {};
  } catch {
    // The generator would not have built the site from such a file, so it is not the site's.
    return {};
  }
}
