import { expect, it } from "vitest";
import { createRunningWorld } from "../support/world.ts";

it("toots none of a locked post's text, and no post that one of two sources silences", async () => {
  const world = await createRunningWorld();
  world.write("posts/diary.md", "---\npassword: tulip\n---\nThe key is under the mat.\n\n<!-- more -->\n");
  world.write("posts/x/twin.md", "Text.");
  world.write("posts/y/twin.md", "---\nmastodon: false\n---\nText.");
  world.publish("diary", { summary: "This post is locked." });
  world.publish("twin");
  const { log } = await world.runWell({ "posts-dir": "posts" });
  expect(world.mastodon.toots.map(({ text }) => text)).toEqual([
    `New blog post: Post diary\n\n${world.urlOf("diary")}`,
  ]);
  expect(log).toMatch(/::warning::.*y\/twin\.md has mastodon: false, so the post is held back/);
  expect(log).not.toContain("under the mat");
});
