// Reads one entry of hidden.txt, however a person spelled it or wherever they copied it from.
import { addressKey } from "./address.ts";
import { blueskyPostIn, blueskyPostUrl, blueskyProfileUrl } from "./bluesky-address.ts";
import { webUrl } from "./hosts.ts";
import { statusIdIn } from "./status-address.ts";

export interface HiddenEntry {
  /** `page` is an address that looks like no reply's, such as a server's /about. */
  readonly kind: "reply" | "account" | "domain" | "page";
  /** The entry as it is best written. */
  readonly text: string;
  /** Equal for all spellings of one entry. */
  readonly key: string;
}

const BLUESKY_ACCOUNT =
  /^(?:at:\/\/)?(did:[a-z]+:[\w.:%-]+)$|^(?:at:\/|(?:https?:\/\/)?[^/]+\/profile)\/@?(did:[a-z]+:[\w.:%-]+|[a-z\d-]+(?:\.[a-z\d-]+)+)(?:\/(?:follow\w*|search)?)?(?:[?#].*)?$/i;
const PROFILE_PATH =
  /^\/(?:(?:deck\/|web\/)?@|(?:users?|u|profile)\/)([^@/]+)(?:@([^/]+))?(?:\/(?:with_replies|replies|media|featured|followers|following|tagged\/[^/]+))?\/?$/i;
// Elk has the server before the usual path, and Phanpy has it in the fragment.
const IN_WEB_CLIENT = /^\/([^/@]+\.[^/@]+)(\/@.*|\/status\/.*)$|^\/#\/([^/]+\.[^/]+)\/s(\/[^/?]+)/;
const REPLY_PATH = /\d[^/]*\/?$|\/(?:notes|notice|objects|display|statuses)\/[^/]+\/?$/;
// An account by its id, a hashtag, or a toot in a web client that does not name the server.
const OTHER_PATH = /\/(?:accounts|users|tags|a|lists|feed)\/[^/]+\/?$|^\/(?:statuses|#\/s)\//;

/** `undefined` if the word is no address, handle or domain. */
export function readEntry(word: string): HiddenEntry | undefined {
  const bluesky = readBlueskyEntry(word);
  if (bluesky) return bluesky;
  const [, user, domain] = /^@?([^@/:]+)@([^@/]+)$/.exec(word) ?? [];
  if (user && domain) return account(user, domain);
  const url = serverUrl(word.replace(/^(?:\*?\.|\*?@(?=.*\.))/, ""));
  if (!url) return undefined;

  const [server, path] =
    IN_WEB_CLIENT.exec(url.pathname + url.hash)
      ?.slice(1)
      .filter(Boolean) ?? [];
  if (server && path) return readEntry(`https://${server}${path.replace(/^(?:\/status)?\/(?!@)/, "/web/statuses/")}`);
  const route = url.pathname + url.search + url.hash;
  if (/^\/(?:#[^/]*)?$/.test(route)) return { kind: "domain", text: hostOf(url), key: hostOf(url) };
  const [, name, home] = PROFILE_PATH.exec(url.pathname) ?? [];
  if (name) return account(name, home ?? url.host);
  const id = statusIdIn(url.href);
  const isReply = (!!id || REPLY_PATH.test(route.replace(/[?&]utm_.*/, ""))) && !OTHER_PATH.test(route);
  const key = id ? tootKey(url, id) : addressKey(url.href).toLowerCase();
  return { kind: isReply ? "reply" : "page", text: url.href, key };
}

function readBlueskyEntry(word: string): HiddenEntry | undefined {
  const post = blueskyPostIn(word.includes("://") ? word : `https://${word}`);
  if (post) return { kind: "reply", text: blueskyPostUrl(post), key: blueskyKey(post.actor, post.key) };
  const actor = BLUESKY_ACCOUNT.exec(word)?.slice(1).find(Boolean)?.toLowerCase();
  return actor ? { kind: "account", text: blueskyProfileUrl(actor), key: blueskyKey(actor) } : undefined;
}

function account(user: string, domain: string): HiddenEntry | undefined {
  const url = serverUrl(domain);
  const handle = url && `@${user.toLowerCase()}@${hostOf(url)}`;
  return handle ? { kind: "account", text: handle, key: handle } : undefined;
}

export function serverUrl(word: string): URL | undefined {
  const url = webUrl(word.includes("://") ? word : `https://${word}`);
  // A bare number would pass as an IP address.
  return url && /\.[^.]|^localhost$/.test(url.hostname) && /\D/.test(word) && !url.username ? url : undefined;
}

export function hostOf(url: URL): string {
  return url.hostname.replace(/^www\.(?=.*\..)|\.$/g, "");
}

export function tootKey(server: URL, id: string): string {
  return `${hostOf(server)}/${id.toLowerCase()}`;
}

/** `actor` is a DID or a handle. */
export function blueskyKey(actor: string, postKey = ""): string {
  return `bluesky ${actor}/${postKey}`.toLowerCase();
}
