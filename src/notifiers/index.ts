import type { Runtime } from "../net/runtime.ts";
import type { ChannelSettings } from "../settings/channels.ts";
import type { Channel } from "../networks/network.ts";

/** A channel that is switched on. Its code is loaded only when it has something to send. */
export interface OtherChannel {
  readonly id: string;
  /** It tells machines of addresses, not people of posts: it gets moved posts too, and `max-posts` does not bind it. */
  readonly isIndex?: boolean;
  open(runtime: Runtime): Promise<Channel>;
}

/** The channels beside Mastodon. A new network is a file beside this one, its settings, and an entry here. */
export function otherChannels(settings: ChannelSettings, account: string): OtherChannel[] {
  const { discordWebhook: webhook, indexnowKey: key } = settings;
  const channels: OtherChannel[] = [];
  if (webhook) {
    // Named after the step's account, not its webhook: that is a secret, and a mended one should get the queue.
    const id = account.replace(/^mastodon/, "discord");
    channels.push({
      id,
      open: async ({ http }) => (await import("./discord.ts")).discord(id, webhook, settings, http),
    });
  }
  if (key) {
    const id = "indexnow";
    channels.push({
      id,
      isIndex: true,
      open: async ({ http }) => (await import("./indexnow.ts")).indexNow(id, key, settings, http),
    });
  }
  return channels;
}
