// Each network has a mapping file of its own. They share their columns, and differ in how a post is named.
import { blueskyPostIn, blueskyPostUri, blueskyPostUrl } from "./bluesky-address.ts";
import { isStatusId, statusIdIn, tootReferenceIn } from "./status-address.ts";

export type NetworkId = "mastodon" | "bluesky";

export type MappingFile = "posts.csv" | "posts-bluesky.csv";

/** A post on a network, as a person names it. */
export interface StatusReference {
  readonly statusId: string;
  readonly statusUrl?: string;
}

export interface MappingFormat {
  readonly network: NetworkId;
  /** The file's name in the gist. */
  readonly file: MappingFile;
  /** What messages call a post on this network. */
  readonly noun: string;
  /** Whether the text looks like one of this network's ids. */
  isId(text: string): boolean;
  /** False for an id that names its account by a handle, which can change. A run asks the server for the lasting one. */
  isLasting(id: string): boolean;
  /** The id in a post's web address. */
  idIn(address: string): string | undefined;
  /** The post that an id or a web address names. */
  referenceIn(text: string): StatusReference | undefined;
  /** The web address of post `id`, made from the address of another post by the same account. */
  withId(address: string, id: string): string;
}

export const MASTODON_MAPPING: MappingFormat = {
  network: "mastodon",
  file: "posts.csv",
  noun: "toot",
  isId: isStatusId,
  isLasting: () => true,
  idIn: statusIdIn,
  referenceIn: tootReferenceIn,
  withId: (address, id) => address.replace(statusIdIn(address) ?? id, id),
};

function blueskyReferenceIn(text: string): Required<StatusReference> | undefined {
  const post = blueskyPostIn(text);
  return post && { statusId: blueskyPostUri(post), statusUrl: blueskyPostUrl(post) };
}

/** A file of its own, since copies of `comments.js` that know only Mastodon take every row of posts.csv for a toot. */
export const BLUESKY_MAPPING: MappingFormat = {
  network: "bluesky",
  file: "posts-bluesky.csv",
  noun: "Bluesky post",
  isId: (text) => text.startsWith("at://") && blueskyPostIn(text) !== undefined,
  isLasting: (id) => id.startsWith("at://did:"),
  idIn: (address) => blueskyReferenceIn(address)?.statusId,
  referenceIn: blueskyReferenceIn,
  withId(address, id) {
    // An address with the handle is kept if it names the same post.
    const isSamePost = blueskyPostIn(address)?.key === blueskyPostIn(id)?.key;
    return isSamePost ? address : (blueskyReferenceIn(id)?.statusUrl ?? address);
  },
};

export const MAPPING_FORMATS: readonly MappingFormat[] = [MASTODON_MAPPING, BLUESKY_MAPPING];
