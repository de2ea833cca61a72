// What in a post's source, or in the settings above it, puts the post behind a password.
import { basename, dirname, join, relative, sep } from "node:path";
import picomatch from "picomatch/posix.js";
import { type FrontMatter, isTable, lowerKeys, textOf, truthOf, withNestedKeys } from "./front-matter.ts";
import { withoutCode } from "./markdown.ts";
import { settingIn, settingsIn, type SiteSettings } from "./settings.ts";

/** Whether the front matter of the file at this location, or what it inherits, locks the whole post. */
export type LockTest = (location: string, data: FrontMatter, tags: readonly string[]) => boolean;

const PASSWORD_KEY = /pass(?:word|wd|phrase|code)|(?:^|[-_])(?:pass|pwd)(?:$|[-_])/;
const SWITCH_KEY =
  /(?:en|stati)crypt|^(?:is[-_]?)?(?:protect(?:ed)?|lock(?:ed)?|private|secret|paywall(?:ed)?|members[-_]?only)$/;
/** These keys lock a post by their value, as `layout: encrypted` and `visibility: members` do. */
const KIND_KEY = /^(?:layout|template|visibility|access|status)$/;
const LOCK_WORD =
  /(?:en|stati)crypt|password|protect|secret|private|paywall|(?:^|[-_])(?:lock(?:ed)?|members|paid)(?:$|[-_])/i;
/** The name of a shortcode, a Liquid tag, a component, a fenced box, a comment that marks a place, or a block's class. */
const PART_NAME =
  /\{(?:\{[<%]|%-?)\s{0,20}([\w-]{1,60})|<([A-Z]\w{0,60}|[a-z]{1,30}-[\w-]{1,30})|^:{3,9} ?\{?\.?([\w-]{1,60})|<!-- ?([\w-]{1,60}) ?-->|<(?:div|section|span|p) class=["']([^"'<>]{1,100})/gm;

/** The text above the first locked part of a post. Undefined if it has no such part. */
export function textAboveLock(body: string): string | undefined {
  for (const part of withoutCode(body).matchAll(PART_NAME))
    if (LOCK_WORD.test(part.slice(1).join("").replaceAll(" ", "-"))) return body.slice(0, part.index);
  return undefined;
}

export function lockTest({ config, mkdocs, folders }: SiteSettings): LockTest {
  // mkdocs-encryptcontent locks the whole site, or the pages that have a `level`.
  if (/^[ \t]+(?:global_password|_global):/m.test(mkdocs)) return () => true;
  const hasLevels = mkdocs.includes("encryptcontent");
  const locks = (data: unknown): boolean => isTable(data) && hasLock(withNestedKeys(lowerKeys(data)), hasLevels);

  // hexo-blog-encrypt locks every post that has one of these tags.
  const { encrypt } = settingIn(config.text, "encrypt");
  const lockedTags = tablesIn(isTable(encrypt) && encrypt.tags).map(({ name }) => textOf(name));

  const lockedScopes = tablesIn(settingIn(config.text, "defaults").defaults)
    .filter(({ values }) => locks(values))
    .map(({ scope }) => (isTable(scope) ? scope : {}));
  const isInLockedScope = (location: string): boolean =>
    lockedScopes.some((scope) => isInScope(relative(config.folder, location).replaceAll(sep, "/"), scope));

  const lockedFolders = new Map<string, boolean>();
  const isInLockedFolder = (path: string): boolean => {
    const folder = dirname(path);
    if (!lockedFolders.has(folder)) {
      const isTop = folder === folders.at(-1) || folder === path;
      lockedFolders.set(folder, handedDownBy(folder).some(locks) || (!isTop && isInLockedFolder(folder)));
    }
    return lockedFolders.get(folder) === true;
  };
  return (location, data, tags) =>
    locks(data) ||
    tags.some((tag) => lockedTags.includes(tag)) ||
    isInLockedScope(location) ||
    isInLockedFolder(location);
}

function hasLock(data: FrontMatter, hasLevels: boolean): boolean {
  return Object.entries(data).some(([key, value]) => {
    if (value === null || value === undefined || textOf(value) === "" || /hint|message|tip/.test(key)) return false;
    // "no" can be a password.
    if (PASSWORD_KEY.test(key)) return textOf(value) !== "false";
    if (KIND_KEY.test(key)) return LOCK_WORD.test(textOf(value)?.replace(/\.\w+$/, "") ?? "");
    // Elsewhere than under mkdocs-encryptcontent, "level" says how hard a tutorial is.
    return key === "level" ? hasLevels : SWITCH_KEY.test(key) && truthOf(value) !== false;
  });
}

/** The front matter that a folder gives the posts under it, in Hugo, MkDocs, Quarto and Eleventy. */
function handedDownBy(folder: string): FrontMatter[] {
  const names = [".meta.yml", "_metadata.yml", `${basename(folder)}.json`, `${basename(folder)}.11tydata.json`];
  const cascades = ["_index.md", "hugo.toml", "hugo.yaml", "config.toml", "config.yaml"].flatMap((name) =>
    tablesIn(settingsIn(join(folder, name)).cascade),
  );
  return [...cascades, ...names.map((name) => settingsIn(join(folder, name)))];
}

/** The `scope` of one of Jekyll's `defaults`. Its `type` is a collection, whose folder has that name after a "_". */
function isInScope(path: string, scope: FrontMatter): boolean {
  const [folder, type] = [textOf(scope.path)?.replace(/^\.?\/|\/$|^\.$/g, ""), textOf(scope.type)];
  const isOfType = !type || (type === "pages" ? !/(?:^|\/)_/.test(path) : path.split("/").includes(`_${type}`));
  return isOfType && (!folder || picomatch([folder, `${folder}/**`])(path));
}

function tablesIn(value: unknown): FrontMatter[] {
  return [value].flat().filter(isTable);
}
