// The list of networks. A network's code is loaded only when a run logs in to it.
import { ANNOUNCE, type AnnounceSettings, type Credentials } from "../settings/announce.ts";
import { defaultsOf } from "../settings/setting.ts";
import { blueskyLogin } from "./bluesky/login.ts";
import { mastodonLogin } from "./mastodon/login.ts";
import type { Login } from "./network.ts";

const NETWORKS = [mastodonLogin, blueskyLogin];

/** The accounts that the settings switch on. The first is the one that `posted-count` and `status-url` describe. */
export function loginsOf(settings: AnnounceSettings): Login[] {
  return NETWORKS.flatMap((loginOf) => loginOf(settings) ?? []);
}

/** The same for a command that sends nothing, and so has no settings for wording. */
export function readingLoginsOf(credentials: Partial<Credentials>): Login[] {
  return loginsOf({ ...defaultsOf(ANNOUNCE), feed: [], ...credentials });
}
