// Each network has a mapping file of its own. They share their columns, and differ in how a post is named.
import { isStatusId, statusIdIn, tootReferenceIn } from "./status-address.ts";

export type NetworkId = "mastodon";

export type MappingFile = "posts.csv";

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
  idIn: statusIdIn,
  referenceIn: tootReferenceIn,
  withId: (address, id) => address.replace(statusIdIn(address) ?? id, id),
};

export const MAPPING_FORMATS: readonly MappingFormat[] = [MASTODON_MAPPING];
