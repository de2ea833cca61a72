// The attributes of <tootback-comments> and <tootback-count>, which the prerender step reads too.
import { BLUESKY_API, blueskyPostIn, blueskyPostUri, blueskyPostUrl } from "../formats/bluesky-address.ts";
import { webUrl } from "../formats/hosts.ts";
import { parseJson } from "../formats/json-fields.ts";
import { MAPPING_FILE, type Row } from "../formats/mapping.ts";
import type { NetworkId } from "../formats/mapping-formats.ts";
import { statusIdIn } from "../formats/status-address.ts";
import type { ThreadRef } from "../formats/thread.ts";
import { UserError } from "../runtime/errors.ts";

export const ELEMENT_NAME = "tootback-comments";
export const COUNT_ELEMENT_NAME = "tootback-count";
export const ATTRIBUTES = [
  "gist",
  "mapping",
  "status",
  "post",
  "instance",
  "load",
  "visibility",
  "words",
  "bluesky",
  "bluesky-api",
  "approval",
  "sort",
  "unannounced",
  "archive",
] as const;

export interface Options {
  readonly gistId?: string;
  /** The address of `posts.csv`. The other files lie beside it. */
  readonly mapping?: string;
  /** The threads that `status` and `bluesky` name, which take the place of their network's row. */
  readonly named: Readonly<Partial<Record<NetworkId, ThreadRef>>>;
  readonly post: string;
  readonly instance?: string;
  readonly blueskyApi: string;
  readonly load: "visible" | "click" | "eager";
  readonly isPublicOnly: boolean;
  readonly isLikedOnly: boolean;
  readonly sort: "oldest" | "newest" | "likes";
  readonly hidesUnannounced: boolean;
  readonly words?: unknown;
  /** The address of the folder that `tootback export` has filled, with a slash at its end. */
  readonly archive?: string;
}

/** Throws a `UserError` for a value that it does not know: a mistyped `approval` or `visibility` must not show more. */
export function readOptions(
  attribute: (name: string) => string | null | undefined,
  pageAddress: string,
  elementName = ELEMENT_NAME,
): Options {
  const read = <Value>(name: string, wanted: string, parse: (text: string) => Value): Value | undefined => {
    const text = attribute(name)?.trim();
    const value = text ? parse(text) : undefined;
    if (!text || value) return value;
    throw new UserError(`<${elementName}> has ${name}="${text}".`, `set it to ${wanted}.`);
  };
  const choice = <const Choice extends string>(name: string, choices: Choice[]): Choice | undefined =>
    read(name, choices.join(" or "), (text) => choices.find((each) => each === text.toLowerCase()));
  const address = (name: string): string | undefined =>
    read(name, "an address", (text) => webUrl(text, pageAddress)?.href);

  const gist = read("gist", "your own OWNER/GIST_ID, from the run's summary", (text) =>
    /^(?:(?:https:\/\/)?gist\.github(?:usercontent)?\.com\/)?([\w-]+\/([\da-f]+))(?:[/#].*|\.git)?$/i.exec(text),
  );
  const blueskyApi = read("bluesky-api", `a server, such as ${BLUESKY_API}`, serverOf) ?? BLUESKY_API;
  return {
    gistId: gist?.[2]?.toLowerCase(),
    mapping: gist ? `https://gist.githubusercontent.com/${gist[1]}/raw/${MAPPING_FILE}` : address("mapping"),
    named: {
      mastodon: read("status", "a toot's address", (text) => tootRef(statusIdIn(text) ?? "", text)),
      bluesky: read("bluesky", "a Bluesky post's address", (text) => blueskyRef(text, blueskyApi)),
    },
    post: address("post") ?? pageAddress,
    instance: read("instance", "a server, such as mastodon.social", serverOf),
    blueskyApi,
    load: choice("load", ["visible", "click", "eager"]) ?? "visible",
    isPublicOnly: choice("visibility", ["public", "unlisted"]) === "public",
    isLikedOnly: choice("approval", ["liked", "none"]) === "liked",
    sort: choice("sort", ["oldest", "newest", "likes"]) ?? "oldest",
    hidesUnannounced: choice("unannounced", ["hide", "show"]) === "hide",
    archive: address("archive")?.replace(/\/?(?:[?#].*)?$/, "/"),
    words: read("words", "a JSON object", (text) => text.startsWith("{") && parseJson(text)),
  };
}

/** The origin of `mastodon.social`, of `@name@mastodon.social`, or of any address there. */
export function serverOf(text: string): string | undefined {
  const url = webUrl(text.includes("://") ? text : `https://${text.replace(/^@?(?:[^@/]+@)?/, "")}`);
  if (!url || !/^(?:[\w-]+(?:\.[\w-]+)+|localhost)$/.test(url.hostname)) return undefined;
  // URL takes "123" for the IP address 0.0.0.123.
  return /[a-z]/.test(url.hostname) || text.includes(url.hostname) ? url.origin : undefined;
}

/** `undefined` when neither the row nor `instance` names a server. */
export function threadRefOf(
  network: NetworkId,
  row: Row,
  servers: Pick<Options, "instance" | "blueskyApi">,
): ThreadRef | undefined {
  return network === "bluesky"
    ? blueskyRef(row.statusId, servers.blueskyApi)
    : tootRef(row.statusId, row.statusUrl, servers.instance);
}

/** The id wins over the one in the address. */
function tootRef(id: string, address: string, instance?: string): ThreadRef | undefined {
  const url = webUrl(address);
  const server = url?.origin ?? instance;
  if (!server || !id) return undefined;
  // On some servers a toot's address holds no id at all.
  const isThisToot = url && (statusIdIn(address) ?? id) === id;
  return { network: "mastodon", server, id, url: isThisToot ? url.href : `${server}/web/statuses/${id}` };
}

function blueskyRef(address: string, server: string): ThreadRef | undefined {
  const post = blueskyPostIn(address);
  return post && { network: "bluesky", server, id: blueskyPostUri(post), url: blueskyPostUrl(post) };
}
