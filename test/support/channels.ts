import type { World } from "./world.ts";

export const INDEXNOW_KEY = "example-key-1234";

/** The inputs that switch Discord and IndexNow on, with the key file served. */
export function channelInputs(world: World) {
  world.blog.serve(`/${INDEXNOW_KEY}.txt`, `${INDEXNOW_KEY}\n`);
  return {
    "discord-webhook": world.discord.webhookUrl,
    "indexnow-key": INDEXNOW_KEY,
    "indexnow-endpoint": world.indexNow.endpoint,
  };
}

export const discordTitles = (world: World) => world.discord.messages.map(({ embeds }) => embeds[0].title);
export const indexedPaths = (world: World) =>
  world.indexNow.submissions.map(({ urlList }) => urlList.map((url) => new URL(url).pathname));

/** The blog's replies, oldest first. */
export const answers = ({ mastodon }: World) =>
  mastodon.timeline.statusesOf(mastodon.owner).filter(({ inReplyTo }) => inReplyTo);
