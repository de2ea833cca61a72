// Input past each stated limit: how quickly, and in how much memory, it is refused. Fails past 512 MB or without the right message.
import { mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { ACTION, measure, startSandbox, usualInputs } from "../lib/measured-step.js";

const MB = 1024 * 1024;
const CAP = 512;
const rss = (items) => `<rss version="2.0"><channel><title>Blog</title>${items}</channel></rss>`;
const item = (url, more = "") => `<item><title>Post</title><link>${url}</link>${more}</item>`;
const POSTS = resolve(".cache/limit-posts");
const PNG = Buffer.from("\x89PNG", "latin1");

/** Each spoils a blog that has had its first run, and gives the words expected and any further inputs. */
const CASES = {
  "feed over 50 MB": ({ blog }) => [blog.serve("/feed.xml", Buffer.alloc(200 * MB, " ")), "50 MB"],
  "feed that unzips to 1 GB": ({ blog }) => [
    blog.serve("/feed.xml", gzipSync(Buffer.alloc(1024 * MB)), { "content-encoding": "gzip" }),
    "50 MB",
  ],
  "20,001 posts": ({ blog }) => [
    blog.serve("/feed.xml", rss(Array.from({ length: 20_001 }, (_, n) => item(`${blog.url}/${n}`)).join(""))),
    "20,000",
  ],
  "markup 201 deep": ({ blog }) => [
    blog.serve("/feed.xml", rss(item(`${blog.url}/a`, `${"<x>".repeat(201)}${"</x>".repeat(201)}`))),
    "200",
  ],
  "entities that expand a billion times": ({ blog }) => {
    const entities = Array.from({ length: 9 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join("");
    return [
      blog.serve(
        "/feed.xml",
        `<!DOCTYPE rss [<!ENTITY e0 "ha">${entities}]>${rss("<item><title>&e9;</title></item>")}`,
      ),
      "entit",
    ];
  },
  "6 redirects": ({ blog }) => [
    blog.files.set("/feed.xml", { status: 302, headers: { location: "/feed.xml" } }),
    "5 times",
  ],
  "page of 200 MB (5 are read)": ({ blog }) => [
    blog.serve(blog.publish({ path: "/a/", title: "A" }).path, Buffer.alloc(200 * MB, " ")),
    "1 toot sent",
  ],
  "source file over 2 MB": ({ blog }) => {
    mkdirSync(POSTS, { recursive: true });
    writeFileSync(`${POSTS}/a.md`, `---\ntitle: A\n---\n${"word ".repeat(10 * MB)}`);
    return [blog.publish({ path: "/a/", title: "A" }), "2 MB", { "posts-dir": POSTS }];
  },
  "image over 50 MB": ({ blog }) => {
    blog.serve("/a.png", Buffer.concat([PNG, Buffer.alloc(200 * MB)]));
    return [
      blog.publish({ path: "/a/", title: "A", image: { path: "/a.png", alt: "" } }),
      "50 MB",
      { "attach-image": true },
    ];
  },
  "ledger over 10 MB": ({ github }) => [
    github.edit([...github.gists.values()][0], { "tootback.json": " ".repeat(50 * MB) }),
    "10 MB",
  ],
  "server that never answers (3 tries of 30 s)": ({ traffic }) => [
    traffic.fail({ path: "/feed.xml" }, { when: "before", meanwhile: () => new Promise(() => {}) }, { times: 3 }),
    "30 seconds",
  ],
};

const rows = [];
for (const [input, spoil] of Object.entries(CASES)) {
  const sandbox = await startSandbox();
  await measure(sandbox, [ACTION], usualInputs(sandbox));
  const [, words, inputs] = spoil(sandbox);
  const run = await measure(
    sandbox,
    [`--max-old-space-size=${CAP}`, ACTION],
    { ...usualInputs(sandbox), ...inputs },
    { memory: true },
  );
  const isRight = run.log.includes(words) && run.megabytes <= CAP;
  if (!isRight) {
    console.error(run.log);
    process.exitCode = 1;
  }
  rows.push({ input, ms: Math.round(run.milliseconds), "peak MB": run.megabytes, says: isRight ? words : "WRONG" });
  await sandbox.close();
}
console.table(rows);
