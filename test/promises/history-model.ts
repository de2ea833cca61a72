// A model of a blog and its owner. It knows only which posts deserve a toot, and nothing of how tootback decides.
import fc from "fast-check";
import { DAY, HOUR, MINUTE } from "../../src/runtime/time.ts";
import type { BlogPost } from "../../src/sandbox/blog.ts";
import { html, json } from "../../src/sandbox/server.ts";
import { FAULTS } from "../support/sweep.ts";
import { createWorld, type World } from "../support/world.ts";

const TOOT = { service: "mastodon", method: "POST" };
const pick = fc.nat(99);
const step = <Fields extends object>(weight: number, kind: string, fields?: Fields) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), ...fields }),
});

export const histories = fc.record({
  repeatedKey: fc.constantFrom("ignored", "ignored", "replayed", "answers-500"),
  readLag: fc.constantFrom(0, 0, 1000),
  steps: fc.array(
    fc.oneof(
      step(6, "publish", { live: fc.constantFrom(true, true, true, false), daysBack: fc.nat(3) }),
      ...["go live", "edit", "move", "respell", "unlist", "take down", "toot by hand", "add row", "delete row"].map(
        (kind) => step(1, kind, { pick }),
      ),
      step(1, "show archive"),
      step(1, "wait", { time: fc.constantFrom(MINUTE, 2 * HOUR, 2 * DAY) }),
      step(2, "run", { maxPosts: fc.constantFrom(1, 5) }),
      step(2, "run twice at once"),
      step(3, "run with a fault", { fault: fc.constantFrom(...Object.keys(FAULTS)), skip: fc.nat(16) }),
      step(3, "run with trouble at the toot", { trouble: fc.constantFrom("kill", "504", "429") }),
    ),
    { minLength: 14, maxLength: 22 },
  ),
});

interface Modelled {
  post: BlogPost;
  /** Every path that it has had. */
  paths: string[];
  /** Whether it was published after the first run. */
  isNew: boolean;
  hasOwnersRow?: boolean;
  rowWasDeleted?: boolean;
}

/** Plays a history, lets things settle, and resolves with the promises that were broken. */
export async function brokenPromises({ repeatedKey, readLag, steps }, bundle?: string): Promise<string[]> {
  const world = await createWorld();
  const { mastodon, blog } = world;
  const posts: Modelled[] = [];
  const broken: string[] = [];
  const publish = (isNew, more) => {
    const post = world.publish(`p${posts.length}`, { id: `tag:blog.example,2026:${posts.length}`, ...more });
    posts.push({ post, paths: [post.path], isNew });
  };
  const linksTo = (text: string, { paths }: Modelled) =>
    paths.some((path) => text.split(/\s/).includes(blog.url + path));
  const tootsOf = (modelled: Modelled) => mastodon.toots.filter(({ text }) => linksTo(text, modelled));
  const inLedger = ({ post }: Modelled) => world.ledger().posts.find(({ ids }) => ids.includes(post.id));

  const run = async (inputs = {}, times = 1) => {
    const before = mastodon.toots.length;
    const runs = await Promise.all(
      Array.from({ length: times }, () => world.run({ "wait-timeout": 10, ...inputs }, { bundle })),
    );
    for (const { text } of mastodon.toots.slice(before)) {
      const live = posts
        .filter(({ post }) => post.live !== false)
        .map(({ post }) => blog.url + post.path.replace(/index\.html$/, ""));
      if (!live.some((url) => text.includes(url))) broken.push(`early: ${text.split("\n").at(-1)}`);
    }
    world.traffic.reset();
    // The next run starts later than reads lag.
    world.time.advance(readLag);
    return runs[0];
  };

  for (const days of [20, 10]) publish(false, { date: world.daysAgo(days) });
  await run();
  Object.assign(mastodon, { repeatedKey });
  world.github.readLag = readLag;

  for (const { kind, ...how } of steps) {
    const chosen = posts[posts.length - 1 - ((how.pick ?? 0) % posts.length)];
    const { post } = chosen;
    const isListed = post.listed !== false;
    const rename = (path: string) => chosen.paths.push((post.path = path));
    const actions = {
      publish: () => publish(true, { live: how.live, date: world.daysAgo(how.daysBack) }),
      "go live": () => isListed && (post.live = true),
      edit: () => (post.title += " (revised)"),
      // A toot by hand for an address that no run ever saw cannot be known to be this post's.
      move: () =>
        isListed &&
        (inLedger(chosen)?.urls[0] === blog.url + post.path || !tootsOf(chosen).length) &&
        !chosen.hasOwnersRow &&
        rename(`/moved-${chosen.paths.length}${chosen.paths[0]}`),
      respell: () => post.path.endsWith("/") && rename(`${post.path}index.html`),
      unlist: () => inLedger(chosen) && posts.indexOf(chosen) > 0 && (post.listed = false),
      "take down": () => posts.indexOf(chosen) > 0 && Object.assign(post, { listed: false, live: false }),
      "toot by hand": () =>
        chosen.isNew &&
        isListed &&
        tootsOf(chosen).length === 0 &&
        !chosen.hasOwnersRow &&
        mastodon.post({ text: `By hand ${blog.url}${post.path}` }),
      "add row": () =>
        chosen.isNew &&
        isListed &&
        tootsOf(chosen).length === 0 &&
        !chosen.hasOwnersRow &&
        (chosen.hasOwnersRow = addRow(world, post)),
      "delete row": () => !chosen.hasOwnersRow && deleteRows(world, chosen) && (chosen.rowWasDeleted = true),
      "show archive": () => publish(false, { date: world.daysAgo(400) }),
      wait: () => world.time.advance(how.time),
      run: () => run({ "max-posts": how.maxPosts }),
      "run twice at once": () => run({}, 2),
      "run with a fault": () => {
        const { times, ...fault } = FAULTS[how.fault](world);
        world.traffic.fail({}, fault, { skip: how.skip, times });
        return run();
      },
      "run with trouble at the toot": () => {
        const faults = {
          kill: FAULTS["is killed after it takes effect"](world),
          504: { when: "after", answer: html(504, "") },
          429: { when: "before", answer: json(429, {}, { "retry-after": "900" }) },
        };
        world.traffic.fail(TOOT, faults[how.trouble]);
        return run();
      },
    };
    await actions[kind]();
  }

  for (const { post } of posts) if (post.listed !== false) post.live = true;
  world.time.advance(HOUR);
  await run({ "max-posts": 30 });
  const last = await run();
  for (const modelled of posts) {
    const { post, isNew, hasOwnersRow, rowWasDeleted } = modelled;
    const toots = tootsOf(modelled);
    const isUp = post.live !== false;
    if (toots.length > 1 || (hasOwnersRow && toots.length > 0)) broken.push(`doubled: ${post.path}`);
    if (!isNew && toots.length > 0) broken.push(`old post tooted: ${post.path}`);
    if (isNew && isUp && !hasOwnersRow && toots.length === 0) broken.push(`lost: ${post.path}`);
    if (isUp && toots.length === 1 && !rowWasDeleted && !world.rows().some((row) => row.status_id === toots[0].id))
      broken.push(`unmapped: ${post.path}`);
  }
  if (last.exitCode !== 0) broken.push(`the last run failed: ${last.log}`);
  await world.close();
  return broken;
}

function addRow(world: World, post: BlogPost) {
  const toot = world.mastodon.post({ text: "The thread is here." });
  world.github.edit(world.gist(), {
    "posts.csv": `${world.gist().files["posts.csv"]}${toot.id},,${world.blog.url}${post.path}\r\n`,
  });
  return true;
}

function deleteRows(world: World, { paths }: Modelled) {
  const lines = world.gist().files["posts.csv"].split("\n");
  const kept = lines.filter((line) => !paths.some((path) => line.includes(world.blog.url + path)));
  world.github.edit(world.gist(), { "posts.csv": kept.join("\n") });
  return kept.length < lines.length;
}
