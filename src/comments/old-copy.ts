/**
 * Whether a script is a copy of comments.js that knows only Mastodon, and so erases prerendered replies from Bluesky.
 * It goes by strings that outlast a site's own minifier.
 */
export function isOldElementScript(script: string): boolean {
  return script.includes("tootback-comments") && script.includes("posts.csv") && !script.includes("bluesky-api");
}
