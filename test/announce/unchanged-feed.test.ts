// A feed that is as an earlier run took it in is not parsed again. That must never hide anything.
import { expect, it } from "vitest";
import { fingerprintOf } from "../../src/blog/feed/fingerprint.ts";
import { createRunningWorld } from "../support/world.ts";

it("tells feeds apart by everything but the time of the build", () => {
  const feed = "<feed xml:base='/a/'><updated>1</updated><entry><updated>1</updated></entry></feed>";
  const isSame = (other: string) => fingerprintOf(Buffer.from(other)) === fingerprintOf(Buffer.from(feed));
  expect(
    [feed.replace(">1<", ">2<"), feed.replace("1</updated></e", "2</updated></e"), feed.replace("/a/", "/b/")].map(
      isSame,
    ),
  ).toEqual([true, false, false]);
});

it("writes nothing when only a post's text has changed", async () => {
  const world = await createRunningWorld();
  world.blog.posts[0].summary = "Reworded.";
  await world.runWell();
  expect(world.writes()).toEqual([]);
});

it("still follows the owner's new row", async () => {
  const world = await createRunningWorld();
  const toot = world.mastodon.post({ text: "By hand" });
  world.github.edit(world.gist(), { "posts.csv": `${toot.id},old\n` });
  await world.runWell();
  expect(world.rows()).toMatchObject([
    { post_url: world.urlOf("old"), status_url: world.mastodon.timeline.urlOf(toot) },
  ]);
});

it("still misses a record that is gone from the ledger", async () => {
  const world = await createRunningWorld();
  world.publish("a");
  await world.runWell();
  const ledger = world.ledger();
  world.github.edit(world.gist(), { "tootback.json": JSON.stringify({ ...ledger, posts: ledger.posts.slice(0, 1) }) });
  await world.runWell();
  expect([world.ledger().posts.length, world.tooted()]).toEqual([2, ["a"]]);
});

it("keeps failing for a development link", async () => {
  const world = await createRunningWorld();
  world.publish("a", { link: "http://localhost:1313/a/" });
  world.publish("b");
  expect([(await world.run()).exitCode, (await world.run()).exitCode]).toEqual([1, 1]);
});
