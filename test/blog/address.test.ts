import { expect, it } from "vitest";
import { addressKey, slugKey, slugOf } from "../../src/formats/address.ts";

const B = "https://blog.example";

it.each([
  "http://blog.example/café/",
  "https://WWW.blog.example:443/café",
  `${B}/caf%C3%A9/index.html`,
  `${B}/caf%c3%a9.html`,
  `${B}/cafe\u0301/`,
  `${B}//café/?utm_source=x&fbclid=1&source=rss----2`,
  `${B}/café/#`,
])("%s is one spelling of /café/", (address) => {
  expect(addressKey(address)).toBe("blog.example/café");
});

it("tells apart what may be another post", () => {
  const addresses = ["/a/", "/A/", "/fr/a/", "/a/?p=1", "/a/?p=2", "/a/#noon", "/a/reindex.html", "/a%FF/", ":8080/a/"];
  expect(new Set(addresses.map((rest) => addressKey(B + rest))).size).toBe(addresses.length);
});

it("ignores the order of parameters", () => {
  expect(addressKey(`${B}/?b=2&a=1`)).toBe(addressKey(`${B}/?a=1&b=2`));
});

it.each([
  ["/2023/11/14/hello.html", "2023-11-14-hello"],
  ["/2023/11/14/hello/index.html", "2023-11-14-hello"],
  ["/posts/node.js/?x=1#y", "posts-node.js"],
  ["/caf%C3%A9/", "café"],
])("the slug of %s is %s", (path, slug) => {
  expect(slugOf(B + path)).toBe(slug);
});

it("reads the slugs that existing files have", () => {
  expect(["a-b-", "/a/b/", "a/b.html", "a-%62"].map(slugKey)).toEqual(["a-b", "a-b", "a-b", "a-b"]);
});
