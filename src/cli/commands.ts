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
  listen: { summary: "Answer mentions as they come, until it is stopped", load: () => import("./listen.ts") },
};
