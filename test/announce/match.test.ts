import { describe, expect, it } from "vitest";
import { matchPosts } from "../../src/announce/match.ts";
import { entry, FEED, ledgerOf, NOW, pathOf, recordOf } from "./blog-model.ts";

const anchor = entry("anchor", 20);

/** What each listed post but the anchor is taken for: "known", "new", or the path that it has moved from. */
function match(known, listed, { feed = FEED, files = {} } = {}) {
  const ledger = ledgerOf([anchor, ...known].map((post) => (post.channels ? post : recordOf(post))));
  const { posts } = matchPosts([{ key: feed, posts: [...listed, anchor] }], ledger, NOW, {
    fileOf: ({ url }) => files[pathOf(url)],
  });
  return posts
    .filter(({ post }) => post !== anchor)
    .map(({ record, change }) => (change === "moved" ? `from ${pathOf(record.urls[0])}` : (change ?? "known")));
}

describe("a listed post is", () => {
  const a = entry("a", 3);
  const tomatoes = entry("a", 3, { title: "Tomatoes in winter" });
  it.each([
    ["known by its address", [a], [entry("a", 1, { title: "Other" })], ["known"]],
    ["known in another spelling", [a], [entry("https://www.blog.example/a.html", 3)], ["known"]],
    ["new with nothing in common", [a], [entry("b", 1)], ["new"]],
    ["moved with its id", [a], [entry("b", 1, { id: a.id })], ["from a"]],
    ["new with an id that two posts have", [a], ["b", "c"].map((path) => entry(path, 1, { id: a.id })), ["new", "new"]],
    ["moved with its path on another host", [a], [entry("https://new.example/a/", 9)], ["from a"]],
    ["moved with its title, a day later", [a], [entry("b", 2, { title: a.title })], ["from a"]],
    ["new with its title, three days later", [a], [entry("b", 0, { title: a.title })], ["new"]],
    ["new beside a post with its title", [a], [entry("b", 2, { title: a.title }), a], ["known", "new"]],
    [
      "moved with its date and nearly its title",
      [tomatoes],
      [entry("b", 3, { title: "Tomatoes in the winter" })],
      ["from a"],
    ],
    ["new as the next part", [tomatoes], [entry("b", 3, { title: "Tomatoes in winter, 2" })], ["new"]],
  ])("%s", (_, known, listed, expected) => {
    expect(match(known, listed)).toEqual(expected);
  });

  it("moved with its source file", () => {
    const known = recordOf(a, {}, { source: "a.md" });
    expect(match([known], [entry("b", 2)], { files: { b: "a.md" } })).toEqual(["from a"]);
  });

  it("one post when it is listed under its old and its new address", () => {
    const known = recordOf(a, {}, { urls: [entry("b", 3).url, a.url] });
    expect(match([known], [entry("b", 3), a])).toEqual(["known"]);
  });

  it("not moved from another step's feed by its title", () => {
    const known = recordOf(a, {}, { feeds: ["blog.example/de/feed.xml"] });
    expect(match([known], [entry("b", 3, { title: a.title })])).toEqual(["new"]);
  });
});
