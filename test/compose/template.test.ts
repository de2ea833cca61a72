import { describe, expect, it } from "vitest";
import { makeDraft } from "../../src/compose/make-draft.ts";
import { DEFAULT_RULES } from "../../src/networks/mastodon/length.ts";
import { composeToot } from "../../src/networks/mastodon/toot.ts";
import { atom, B, firstPost, jsonFeed, LINK, post, rss, wording } from "../blog/feeds.ts";

const URL = `${B}/a/`;
const OTHER = "https://other.example/story";
const textOf = (entry, template) =>
  composeToot(makeDraft(entry, wording({ template })), wording({ template }), DEFAULT_RULES).text;

describe("conditions", () => {
  const BYLINE = "{title}{if author}, geschrieben von {author}{end}. {url}";
  const LINES = "{title}\n{if author}\nby {author}\n{else}\nby us\n{end}\n{if date}On {date}{end}\n{url}";
  it.each([
    [BYLINE, { author: "Ada" }, `Title, geschrieben von Ada. ${URL}`],
    [BYLINE, {}, `Title. ${URL}`],
    [LINES, { author: "Ada" }, `Title\nby Ada\n${URL}`],
    [LINES, {}, `Title\nby us\n${URL}`],
    ["{if title}{title}{else}A note{end} {url}", { title: "", summary: "Text." }, `A note ${URL}`],
    ["{if title}{if blog}{blog}: {end}{title} {url}{else}{url}{end}", { blog: "Notes" }, `Notes: Title ${URL}`],
    ["\\{if title} {if only} {url}", {}, `{if title} {if only} ${URL}`],
    ["{title} {url}", { title: "{if x}{end}" }, `{if x}{end} ${URL}`],
  ])("fills %j", (template, facts, text) => expect(textOf(post(facts), template)).toBe(text));

  it.each([
    ["{url}\n  {if author}by {author}", "{if author} has no {end} (line 2, column 3)"],
    ["{url} {end}", "{end} has no {if …} before it (column 7)"],
    ["{url} {else}", "{else} has no {if …} before it (column 7)"],
    ["{url}{if blog}a{else}b{else}c{end}", "{if blog} has a second {else} (column 23)"],
    ["{url}{if autor}a{end}", /\{if autor\} is not one of .*\(column 6\)/],
    ["{url}\n\n{titel}", /\{titel\} is not one of .*\(line 3, column 1\)/],
    ["{if title}{url}{end}", "its {url} is inside an {if}"],
    ["{if title}{url}{else}https://x.example {url}{end}", "a link before {url}"],
    ["{title} {link} {url}", "{link} before {url} (column 9)"],
    [`{url}${"{if title}".repeat(21)}`, "inside 20 others"],
  ])("refuses %j", (template, cause) => expect(() => wording({ template })).toThrow(cause));

  it("refuses a link in a content warning", () => {
    expect(() => wording({ "content-warning": "{link}" })).toThrow("Remove {link}");
  });
});

it.each([
  ["RSS", rss(`<title>T</title><link>${OTHER}</link><guid>${URL}</guid>`), `${URL} on ${OTHER}`],
  ["Atom", atom(`<title>T</title><link href="${OTHER}"/><link rel="related" href="${URL}"/>`), `${URL} on ${OTHER}`],
  [
    "Atom, the other way",
    atom(`<title>T</title><link href="${URL}"/><link rel="related" href="${OTHER}"/>`),
    `${URL} on ${OTHER}`,
  ],
  ["JSON Feed", jsonFeed({ title: "T", url: URL, external_url: OTHER }), `${URL} on ${OTHER}`],
  ["a post that is no link post", rss(`<title>T</title>${LINK}`), URL],
])("fills {link} from %s", async (_, feed, text) => {
  expect(textOf(await firstPost(feed), "{url}{if link} on {link}{end}")).toBe(text);
});
