// Reads hidden.txt, the owner's list of replies, accounts and domains that the page must not show.
import { addressKey } from "./address.ts";
import { statusIdIn } from "./status-address.ts";
import { webUrl } from "./hosts.ts";

export const HIDDEN_FILE = "hidden.txt";

/** A new gist's hidden.txt. With the file in place, a reader's browser makes no request that fails. */
export const HIDDEN_TEMPLATE = `# Replies that the comment section must not show, one entry a line. Those beneath them go too.
# Anyone who has this gist's address can read this file. Lines that start with "#" do nothing.
#
# One reply:   https://social.example/@someone/113000000000000001
#              https://bsky.app/profile/someone.example/post/3kexample2222
# An account:  @someone@social.example
#              https://bsky.app/profile/someone.example
# A domain:    spam.example
`;

export interface HiddenEntry {
  readonly kind: "reply" | "account" | "domain";
  /** The entry as it is best written. */
  readonly text: string;
  /** Equal for all spellings of one entry. */
  readonly key: string;
}

export interface HiddenList {
  readonly keys: ReadonlySet<string>;
  /** The numbers of the lines that say something, but hide nothing. */
  readonly unclearLines: readonly number[];
}

export const NOTHING_HIDDEN: HiddenList = { keys: new Set(), unclearLines: [] };

/** One entry, however a person spelled it. `undefined` if it is none. */
export function readHiddenEntry(line: string): HiddenEntry | undefined {
  const [word, ...rest] = wordsOf(line);
  return word && rest.length === 0 ? readWord(word) : undefined;
}

export function parseHidden(text: string): HiddenList {
  const keys = new Set<string>();
  const unclearLines: number[] = [];
  text.split(/\r\n?|\n/).forEach((line, index) => {
    const entries = wordsOf(line).map(readWord);
    // Several entries on a line all count. Words after an entry are a remark, which may well name a domain.
    const remarkAt = entries.indexOf(undefined);
    for (const entry of remarkAt < 0 ? entries : entries.slice(0, remarkAt || 1)) {
      if (entry) keys.add(entry.key);
      else unclearLines.push(index + 1);
    }
  });
  return { keys, unclearLines };
}

export function unclearLinesWarning({ unclearLines }: HiddenList): string | undefined {
  return unclearLines.length > 0
    ? `Line ${unclearLines.join(", ")} of ${HIDDEN_FILE} hides nothing. Write a reply's address, @user@host or a domain.`
    : undefined;
}

/** `names` are the addresses of a reply and of its author, and the author's handle. */
export function isHidden({ keys }: HiddenList, server: string, id: string, names: readonly string[]): boolean {
  if (keys.size === 0) return false;
  // The address that the owner sees on their own server names the reply too, but not its domain.
  if (keys.has(replyKey(new URL(server), id))) return true;
  return names.some((name) => {
    const entry = readWord(name);
    const [, user, domain] = /^(@.*@)(.*)/.exec(entry?.key ?? name.toLowerCase()) ?? [];
    const labels = (domain ?? webUrl(name)?.host ?? "").replace(/\.?(?::\d+)?$/, "").split(".");
    // Subdomains count: a server at social.example.org often has handles at example.org.
    const domains = labels.slice(-10).map((_, index, last) => last.slice(index).join("."));
    return keys.has(entry?.key ?? "") || domains.some((each) => keys.has(each) || (!!user && keys.has(user + each)));
  });
}

function wordsOf(line: string): string[] {
  return line
    .replace(/\p{Cf}/gu, "")
    .replace(/(?:^|\s)#.*|^\s*[-*]\s/g, "")
    .split(/[\s,;<>"“”`]+/)
    .filter(Boolean);
}

function readWord(word: string): HiddenEntry | undefined {
  const [, user, domain] = /^@?([^@/:]+)@([^@/]+)$/.exec(word) ?? [];
  if (user && domain) return account(user, domain);
  const url = serverUrl(word.replace(/^(?:\*?\.|\*?@(?=.*\.))/, ""));
  if (!url) return undefined;
  if (url.pathname === "/" && !url.search) return { kind: "domain", text: hostOf(url), key: hostOf(url) };
  const [, name, home] = /^\/(?:(?:deck\/|web\/)?@|users\/)([^@/]+)(?:@([^/]+))?\/?$/i.exec(url.pathname) ?? [];
  if (name) return account(name, home ?? url.host);
  const id = statusIdIn(url.href);
  return { kind: "reply", text: url.href, key: id ? replyKey(url, id) : addressKey(url.href).toLowerCase() };
}

function account(user: string, domain: string): HiddenEntry | undefined {
  const url = serverUrl(domain);
  const handle = url && `@${user.toLowerCase()}@${hostOf(url)}`;
  return handle ? { kind: "account", text: handle, key: handle } : undefined;
}

function serverUrl(word: string): URL | undefined {
  const url = webUrl(word.includes("://") ? word : `https://${word}`);
  // A bare number would pass as an IP address.
  return url && /\.[^.]|^localhost$/.test(url.hostname) && /\D/.test(word) && !url.username ? url : undefined;
}

function hostOf(url: URL): string {
  return url.hostname.replace(/^www\.(?=.*\..)|\.$/g, "");
}

function replyKey(url: URL, id: string): string {
  return `${hostOf(url)}/${id.toLowerCase()}`;
}
