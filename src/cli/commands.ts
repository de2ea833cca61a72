import type { Command } from "./command.ts";

interface Listed {
  readonly summary: string;
  load(): Promise<{ command: Command }>;
}

/** In the order of the help. Each is loaded only when it is called. */
export const COMMANDS: Readonly<Record<string, Listed>> = {
  demo: {
    summary: "Watch a whole announcement, against stand-in services on this machine",
    load: () => import("./demo.ts"),
  },
  preview: { summary: "Show the toot that each post of a feed would get", load: () => import("./preview.ts") },
  announce: { summary: "Toot the new posts, as the action does", load: () => import("./announce.ts") },
  init: {
    summary: "Set up a blog's repository: write the workflow and say what is left",
    load: () => import("./init.ts"),
  },
  doctor: {
    summary: "Check the workflow, the feed, the tokens and the gist, and change nothing",
    load: () => import("./doctor.ts"),
  },
  list: { summary: "Show each post with its state, the reason and its toot", load: () => import("./list.ts") },
  link: { summary: "Map a post's address to a toot's address or id", load: () => import("./link.ts") },
  adopt: {
    summary: "Map the account's past toots, and those that front matter names",
    load: () => import("./adopt.ts"),
  },
  hide: {
    summary: "Hide a reply (by its address), an @user@host or a domain from the comments",
    load: () => import("./hide.ts"),
  },
  move: { summary: "Follow a post's new address, or a blog's new domain or path", load: () => import("./move.ts") },
  prerender: {
    summary: "Write comments, math and diagrams into a built site, as plain HTML",
    load: () => import("./prerender.ts"),
  },
  listen: { summary: "Answer mentions as they come, until it is stopped", load: () => import("./listen.ts") },
};
