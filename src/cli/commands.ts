import { command as adopt } from "./adopt.ts";
import { command as announce } from "./announce.ts";
import type { Command } from "./command.ts";
import { command as demo } from "./demo.ts";
import { command as doctor } from "./doctor.ts";
import { command as hide } from "./hide.ts";
import { command as init } from "./init.ts";
import { command as link } from "./link.ts";
import { command as list } from "./list.ts";
import { command as listen } from "./listen.ts";
import { command as move } from "./move.ts";
import { command as prerender } from "./prerender.ts";
import { command as preview } from "./preview.ts";

interface Listed {
  readonly summary: string;
  readonly command: Command;
}

/** In the order of the help. */
export const COMMANDS: Readonly<Record<string, Listed>> = {
  demo: {
    summary: "Watch a whole announcement, against stand-in services on this machine",
    command: demo,
  },
  preview: { summary: "Show the toot that each post of a feed would get", command: preview },
  announce: { summary: "Toot the new posts, as the action does", command: announce },
  init: {
    summary: "Set up a blog's repository: write the workflow and say what is left",
    command: init,
  },
  doctor: {
    summary: "Check the workflow, the feed, the tokens and the gist, and change nothing",
    command: doctor,
  },
  list: { summary: "Show each post with its state, the reason and its toot", command: list },
  link: { summary: "Map a post's address to a toot's address or id", command: link },
  adopt: {
    summary: "Map the account's past toots, and those that front matter names",
    command: adopt,
  },
  hide: {
    summary: "Hide a reply (by its address), an @user@host or a domain from the comments",
    command: hide,
  },
  move: { summary: "Follow a post's new address, or a blog's new domain or path", command: move },
  prerender: {
    summary: "Write comments, math and diagrams into a built site, as plain HTML",
    command: prerender,
  },
  listen: { summary: "Answer mentions as they come, until it is stopped", command: listen },
};
