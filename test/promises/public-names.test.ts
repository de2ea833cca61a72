// What a workflow, page or script may rely on. Names are added to public-names.json, and never taken out or changed.
import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { parse } from "yaml";
import { ATTRIBUTES } from "../../src/comments/options.ts";
import { ENGLISH } from "../../src/comments/words.ts";
import { addLivelyThread } from "../../src/sandbox/lively-thread.ts";
import { launchBrowser, openTab } from "../support/browser.ts";
import { createRunningWorld, createWorld } from "../support/world.ts";

const PROMISED = JSON.parse(readFileSync("test/promises/public-names.json", "utf8"));
const sorted = (names: Iterable<string>) => [...new Set(names)].sort();

it.each(["action.yml", "prerender/action.yml"])("%s has the promised inputs, defaults and outputs", (file) => {
  const { inputs, outputs } = parse(readFileSync(file, "utf8"));
  const defaults = Object.entries<{ required; default }>(inputs).map(([name, input]) => [
    name,
    input.required ? "(required)" : (input.default ?? ""),
  ]);
  expect({ inputs: Object.fromEntries(defaults), outputs: Object.keys(outputs) }).toEqual(PROMISED[file]);
});

it("the command line has the promised commands, flags and secrets", async () => {
  const world = await createWorld();
  const namesIn = async (...words) =>
    Array.from((await world.cli([...words, "--help"])).stdout.matchAll(/^ {2}(\S+)/gm), ([, name]) =>
      name.replace("[no-]", ""),
    );
  const commands = {};
  for (const command of await namesIn()) commands[command] = sorted(await namesIn(command)).join(" ");
  expect(commands).toEqual(PROMISED.commands);
});

it("list --json and preview --json have the promised fields", async () => {
  const world = await createRunningWorld();
  world.publish("a");
  await world.runWell({ "post-url": world.urlOf("a") });
  const fieldsOf = async (...words) =>
    sorted(JSON.parse((await world.cli([...words, "--json"])).stdout).flatMap(Object.keys));
  expect({ list: await fieldsOf("list"), preview: await fieldsOf("preview", world.blog.feedUrl) }).toEqual(
    PROMISED.json,
  );
});

it("the element has the promised attributes, words, classes and custom properties", async () => {
  const world = await createWorld();
  const toot = world.mastodon.post({ text: "New blog post" });
  addLivelyThread(world, toot.id);
  const script = readFileSync("dist/comments.js", "utf8");
  world.blog.serve("/comments.js", script);
  const element = `<tootback-comments status="${world.mastodon.timeline.urlOf(toot)}"></tootback-comments>`;
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const { page } = await openTab(browser, world);
  await page.goto(
    world.blog.serve("/post/", `<!doctype html><script type="module" src="/comments.js"></script>${element}`),
  );
  await page.waitForSelector(".tootback-comment");
  const drawn = await page.$$eval("tootback-comments *", (all) => all.flatMap(({ classList }) => [...classList]));
  const named = (pattern: RegExp) => Array.from(script.matchAll(pattern), ([, name]) => name);

  expect({
    attributes: ATTRIBUTES.join(" "),
    words: Object.keys(ENGLISH).join(" "),
    classes: sorted([...drawn, ...named(/\.(tootback-[a-z-]+)/g)].filter((name) => name.startsWith("tootback"))).join(
      " ",
    ),
    properties: sorted(named(/(--tootback-[a-z-]+)/g)).join(" "),
  }).toEqual(PROMISED.element);
});
