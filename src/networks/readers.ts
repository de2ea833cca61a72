import type { NetworkName } from "../formats/thread.ts";
import { mastodonReader } from "./mastodon/thread-reader.ts";
import type { ThreadReader } from "./thread-reader.ts";

export const READERS: Readonly<Record<NetworkName, ThreadReader>> = { mastodon: mastodonReader };
