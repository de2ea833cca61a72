// The list of networks. A network's code is loaded only when a run logs in to it.
import { MASTODON_MAPPING } from "../formats/mapping-formats.ts";
import { digest } from "../runtime/digest.ts";
import { ANNOUNCE, type AnnounceSettings, type MASTODON } from "../settings/announce.ts";
import { defaultsOf, type SettingsOf } from "../settings/setting.ts";
import type { Login } from "./network.ts";

type Credentials = SettingsOf<typeof MASTODON>;

export function fingerprintOf(settings: Credentials): string {
  return digest(settings.mastodonUrl, settings.mastodonToken);
}

/** The accounts that the settings switch on. The first is the one that the outputs of a single network describe. */
export function loginsOf(settings: AnnounceSettings): Login[] {
  return [
    {
      name: "Mastodon",
      format: MASTODON_MAPPING,
      server: settings.mastodonUrl,
      fingerprint: fingerprintOf(settings),
      mayBe: (key) => key.startsWith("mastodon:") && key.endsWith(`@${new URL(settings.mastodonUrl).host}`),
      frontMatterIn: (source) => ({ announcement: source.toot }),
      answersMentions: settings.answerMentions,
      open: async (context) => (await import("./mastodon/account.ts")).openMastodon(settings, context),
    },
  ];
}

/** The same for a command that sends nothing, and so has no settings for wording. */
export function readingLoginsOf(credentials: Credentials): Login[] {
  return loginsOf({ ...defaultsOf(ANNOUNCE), feed: [], ...credentials });
}
