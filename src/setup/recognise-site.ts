import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { webUrl } from "../formats/hosts.ts";
import { type SiteLayout, GENERATORS, type SiteFiles } from "./generators.ts";
import { pagesAddress } from "./git.ts";
import { readConfig, readText } from "./site-config.ts";

/** Paths are from the repository's root. */
export interface Site extends Omit<SiteLayout, "basePath"> {
  readonly generator: string;
  /** A profile on Mastodon that the configuration links to. */
  readonly profile?: string;
}

const SOURCE_FOLDERS = [".", "docs", "site", "blog", "website"];
// What generators put in a new site's configuration.
const PLACEHOLDER = /^(?:(?:www\.)?example\.(?:com|org)|localhost)$/;

export function recogniseSite(root: string): Site | undefined {
  for (const folder of SOURCE_FOLDERS) {
    const pathOf = (path: string): string => join(root, folder, path);
    const find: SiteFiles["find"] = (...paths) => paths.find((path) => existsSync(pathOf(path)));
    const contains: SiteFiles["contains"] = (path, text) =>
      find(path) !== undefined && readText(pathOf(path)).includes(text);
    for (const generator of GENERATORS) {
      const file = find(...generator.configFiles);
      if (file === undefined) continue;
      const text = readText(pathOf(file));
      const config = /\.[cm]?[jt]s$/.test(file) ? text : readConfig(pathOf(file));
      if (generator.recognises?.(config) === false && !/hugo\.\w+$/.test(file)) continue;

      const { basePath, ...layout } = generator.layout({ config, find, contains });
      const domainFile = find("CNAME", `${layout.staticDir}/CNAME`);
      const inRepository = (path: string): string => posix.join(folder, path);
      return {
        ...layout,
        generator: generator.name,
        address: addressOf(layout.address, basePath, domainFile && readText(pathOf(domainFile)).trim(), root),
        postsDir: layout.postsDir && inRepository(layout.postsDir),
        staticDir: inRepository(layout.staticDir),
        snippet: {
          ...layout.snippet,
          file: layout.snippet.file.includes("/") ? inRepository(layout.snippet.file) : layout.snippet.file,
        },
        profile: /mastodon[^]{0,80}?(https:\/\/[\w.-]+\/@\w+)/i.exec(text.replace(/^\s*#.*/gm, ""))?.[1],
      };
    }
  }
  return undefined;
}

/** With a final slash. From the configuration, else the custom domain, else where Pages would put the repository. */
function addressOf(
  configured: string | undefined,
  basePath: string | undefined,
  domain: string | undefined,
  root: string,
): string | undefined {
  const url = webUrl(configured ?? "");
  const isReal = url && !PLACEHOLDER.test(url.hostname);
  const base = isReal ? url : webUrl(domain ? `https://${domain}` : (pagesAddress(root) ?? ""));
  return base && new URL(posix.join("/", basePath || base.pathname, "/"), base).href;
}
