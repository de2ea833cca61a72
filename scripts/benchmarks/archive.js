// Requests, CPU time and memory of a run with an archive, while it fills and once it is full. Fails past 100 requests.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { ACTION, measure, startSandbox, usualInputs } from "../lib/measured-step.js";

const REPLIES = 10;
const TEXT = "A reply of an ordinary length, with a thought or two about the post above it. ".repeat(3);
const HEADER = "status_id,slug,post_url,status_url,posted_at\n";
const LONG_AGO = Date.now() - 100 * 864e5;

/** A blog after its first run. Its threads are half on each network, and each has a reply beneath every other reply. */
async function startBlog(threads) {
  const sandbox = await startSandbox();
  const { blog, github, mastodon, bluesky } = sandbox;
  // The runs follow each other within seconds, as no real ones do.
  mastodon.allowances.requests.limit = Infinity;
  blog.publish({ path: "/old/", title: "Old", date: new Date(LONG_AGO) });
  await measure(sandbox, [ACTION], usualInputs(sandbox));
  const [mapping] = github.gists.values();
  const files = { "posts.csv": HEADER, "posts-bluesky.csv": HEADER };
  const toots = [];
  for (let n = 0; n < threads / 2; n++) {
    const [toot, post] = [mastodon.post({ text: `Post ${n}` }), bluesky.post({ text: `Post ${n}` })];
    for (let index = 0; index < REPLIES / 2; index++) {
      const reader = `reader${(n + index) % 200}`;
      const reply = { by: `${reader}@other.example`, text: TEXT, createdAt: LONG_AGO };
      mastodon.post({ ...reply, inReplyTo: mastodon.post({ ...reply, inReplyTo: toot }) });
      const skyReply = { ...reply, by: `${reader}.example` };
      bluesky.post({ ...skyReply, replyTo: bluesky.post({ ...skyReply, replyTo: post }) });
    }
    files["posts.csv"] += `${toot.id},,${blog.url}/${n}/,${mastodon.timeline.urlOf(toot)},\n`;
    files["posts-bluesky.csv"] += `${post.uri},,${blog.url}/${n}/,${bluesky.urlOf(post)},\n`;
    toots.push(toot);
  }
  github.edit(mapping, files);
  await measure(sandbox, [ACTION], usualInputs(sandbox));
  return { sandbox, mapping, toots };
}

const rows = [];
for (const threads of [100, 1000]) {
  const { sandbox, mapping, toots } = await startBlog(threads);
  const { blog, github, mastodon, bluesky, traffic } = sandbox;
  const archive = github.addGist({ "note.txt": "The archive." });
  const inputs = { ...usualInputs(sandbox), "archive-gist": archive.id, "bluesky-api": bluesky.api.url };
  const stored = () => Object.values(archive.files).join("");
  const run = async (name, bundle = ACTION, given = inputs) => {
    traffic.reset();
    const result = await measure(sandbox, [bundle], given, { memory: true });
    if (result.exitCode !== 0 || result.log.includes("::warning")) throw new Error(result.log);
    const isOurs = ({ service, path }) => service !== "blog" && path !== "/gists" && !path.includes(mapping.id);
    const requests = traffic.requests.filter(isOurs);
    if (bundle === ACTION && requests.length > 100) process.exitCode = 1;
    return {
      threads,
      run: name,
      requests: requests.length,
      writes: requests.filter(({ method }) => method !== "GET").length,
      "CPU s": result.cpuSeconds,
      "peak MB": result.megabytes,
      files: Object.keys(archive.files).filter((file) => file.startsWith("threads-")).length,
      "archive kB": Math.round(Buffer.byteLength(stored()) / 1000),
    };
  };

  rows.push(await run("no archive", ACTION, usualInputs(sandbox)));
  const filling = [];
  while (stored().split('"parentId"').length - 1 < threads * REPLIES) {
    if (filling.length === 50) throw new Error("The archive does not fill.");
    filling.push(await run(`filling, run ${filling.length + 1}`));
  }
  rows.push(filling[0], filling.at(-1), await run("nothing changed"));
  mastodon.post({ by: "late@other.example", text: "A late reply", inReplyTo: toots[7] });
  rows.push(await run("one new reply"));
  if (!stored().includes("A late reply")) throw new Error("The new reply was not archived.");

  const site = mkdtempSync(join(tmpdir(), "tootback-bench-"));
  const element = `<tootback-comments gist="${mapping.owner}/${mapping.id}" bluesky-api="${bluesky.api.url}"></tootback-comments>`;
  toots.forEach((toot, n) => {
    toot.deleted = true;
    mkdirSync(join(site, `${n}`));
    writeFileSync(join(site, `${n}/index.html`), `<!doctype html><title>Post</title>${element}`);
  });
  rows.push(
    await run("prerender, all toots deleted", resolve("dist/prerender.js"), { ...inputs, site, "site-url": blog.url }),
  );
  rmSync(site, { recursive: true });
  await sandbox.close();
}
console.log(`Node ${process.version}, ${REPLIES} replies a thread`);
console.table(rows);
