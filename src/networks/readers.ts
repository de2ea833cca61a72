import type { NetworkId } from "../formats/mapping-formats.ts";
import { blueskyReader } from "./bluesky/thread-reader.ts";
import { mastodonReader } from "./mastodon/thread-reader.ts";
import type { ThreadReader } from "./thread-reader.ts";

export const READERS: Readonly<Record<NetworkId, ThreadReader>> = { mastodon: mastodonReader, bluesky: blueskyReader };
