import { expect, it } from "vitest";
import { stateAfterRedirect } from "../../src/blog/pages.ts";

it.each([
  ["https://blog.example/a", "https://www.blog.example/a/", "live"],
  ["https://blog.example/day.html#noon", "https://blog.example/day.html", "live"],
  ["https://user.example/blog/a/", "https://blog.example/a/", "live elsewhere"],
  ["https://old.example/a/", "https://blog.example/a/", "live elsewhere"],
  ["https://blog.example/?p=17", "https://blog.example/2026/a/", "live elsewhere"],
  ["https://count.example/17", "https://blog.example/?p=17", "live elsewhere"],
  ["https://count.example/17", "https://blog.example/2026/login/", "live elsewhere"],
  ["https://count.example/17", "https://blog.example/posts/error/", "live elsewhere"],
  ["https://blog.example/a/", "https://blog.example/", "gone"],
  ["https://blog.example/?p=17", "https://blog.example/", "gone"],
  ["https://blog.example/a/", "https://blog.example/?from=404", "gone"],
  ["https://blog.example/a/", "https://blog.example/en/", "gone"],
  ["https://user.example/blog/2026/a/", "https://user.example/blog/", "gone"],
  ["https://blog.example/a/", "https://blog.example/404.html", "gone"],
  ["https://blog.example/a/", "https://blog.example/de/not-found/", "gone"],
  ["https://blog.example/a/", "https://blog.example/login?next=/a/", "failing"],
  ["https://blog.example/a/", "https://team.example/cdn-cgi/access/login/blog.example", "failing"],
  ["https://blog.example/a/", "https://id.example/oauth2/authorize?client_id=1", "failing"],
])("%s, redirected to %s, is %s", (asked, reached, expected) => {
  const state = stateAfterRedirect(asked, reached);
  expect("finalUrl" in state ? "live elsewhere" : state.kind).toBe(expected);
});
