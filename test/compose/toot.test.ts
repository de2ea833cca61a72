import { describe, expect, it } from "vitest";
import { cutText } from "../../src/compose/cut.ts";
import { filterReason } from "../../src/compose/filter.ts";
import { DEFAULT_RULES } from "../../src/networks/mastodon/length.ts";
import { composeToot } from "../../src/networks/mastodon/toot.ts";
import { B, wording } from "../blog/feeds.ts";

const URL = `${B}/a/`;
const toot = (draft = {}, inputs = {}, rules = {}) =>
  composeToot({ url: URL, title: "Title", teaser: "Teaser.", teaserFrom: "", tags: [], ...draft }, wording(inputs), {
    ...DEFAULT_RULES,
    ...rules,
  });

describe("wording", () => {
  it("has the title, the teaser, the link and the hashtags", () => {
    expect(toot({ tags: ["bread"], language: "en-GB" })).toEqual({
      text: `New blog post: Title\n\nTeaser.\n\n${URL}\n\n#Bread`,
      contentWarning: "",
      visibility: "public",
      language: "en",
      length: 62,
    });
  });

  it.each([
    [{ language: "de_DE" }, `Title\n\nTeaser.\n\n${URL}`],
    [{ title: "Привет" }, `Привет\n\nTeaser.\n\n${URL}`],
    [{ title: "" }, `Teaser.\n\n${URL}`],
  ])("has no English label for %j", (draft, text) => expect(toot(draft).text).toBe(text));

  it.each([
    [
      "{title} by {author} on {blog}, {date}: {url}",
      { author: "Ada", blog: "Notes", published: "2024-03-01T09:00:00.000Z" },
      `Title by Ada on Notes, 2024-03-01: ${URL}`,
    ],
    ["{title} by {author} ({date})\\n{url}\\nTags: {hashtags}", {}, `Title\n${URL}`],
    ["{title} – {teaser} {url} {hashtags} #blog", { teaser: "" }, `Title ${URL} #blog`],
    ["“{title}” {url}", { title: "" }, `“Teaser.” ${URL}`],
    ["{title}{teaser} {url}", { title: "https://", teaser: "x.example" }, `https:// x.example ${URL}`],
    ["{title}{url}{hashtags}", { tags: ["x"] }, `Title ${URL} #X`],
    ["\\{title} {title} {url}", { title: "{url} $&" }, `{title} {url} $& ${URL}`],
    ["{content} {url}", { content: "All of it." }, `All of it. ${URL}`],
    ["{url} {hashtags} #blog", { tags: ["Blog", "x"] }, `${URL} #X #blog`],
  ])("fills %j", (template, draft, text) => expect(toot(draft, { template }).text).toBe(text));

  it.each([
    [["static sites", "vue.js", "café", "2024"], "#StaticSites #VueJs #Café"],
    [["C++", "c#", ".NET", "iOS"], "#Cpp #CSharp #DotNet #iOS"],
    [["Uncategorized", "web-dev", "WebDev", "what's new", "🎉", "日本語"], "#WebDev #WhatsNew #日本語"],
    [["a", "b", "c", "d", "e"], "#A #B #C #D"],
  ])("makes hashtags of %j", (tags, hashtags) => expect(toot({ tags }).text.split("\n").at(-1)).toBe(hashtags));

  it("takes the settings, and a post's own over them", () => {
    const inputs = {
      "content-warning": "Blog post: {title}",
      visibility: "unlisted",
      language: "deu",
      "max-hashtags": "0",
    };
    expect(toot({ tags: ["x"], language: "fr" }, inputs)).toMatchObject({
      text: `Title\n\nTeaser.\n\n${URL}`,
      contentWarning: "Blog post: Title",
      visibility: "unlisted",
      language: "de",
    });
    const own = { text: "Look!", contentWarning: "", visibility: "private", language: "nl", hashtags: ["#a_b", "c d"] };
    expect(toot({ own }, inputs)).toMatchObject({
      text: `Look!\n\n${URL}\n\n#a_b #CD`,
      contentWarning: "",
      visibility: "private",
      language: "nl",
    });
  });

  it("keeps the content warning of a post with no title", () => {
    expect(toot({ title: "" }, { "content-warning": "Blog post: {title}" }).contentWarning).toBe("Blog post");
    expect(toot({ title: "" }, { "content-warning": "{title}" }).contentWarning).toBe("Blog post");
  });

  it("mentions nobody from the post, but does from the owner's template", () => {
    const { text } = toot({ title: "@media queries explained" }, { template: "{title} {url} cc @ada@social.example" });
    expect(text).toBe(`@\u200bmedia queries explained ${URL} cc @ada@social.example`);
  });

  it("keeps the post's link first", () => {
    expect(toot({ teaser: "See https://other.example/x." }).text).toContain("See other.example/x.");
    const own = { text: `Like https://x.example/ but mine: ${URL}. Also https://y.example/` };
    expect(toot({ own }).text).toBe(`Like x.example/ but mine: ${URL}. Also https://y.example/`);
  });

  it.each([
    ["/why?", "/why"],
    ["/wow!", "/wow%21"],
    ["/a_(b)", "/a_%28b%29"],
    ["/by-@ada/", "/by-%40ada/"],
    ["/@ada/a?id=1.", "/@ada/a?id=1%2E"],
  ])("spells %s so that all of it is the link", (path, spelled) => {
    expect(toot({ url: B + path }, { template: "{url}" }).text).toBe(B + spelled);
  });
});

describe("fitting", () => {
  const SENTENCE = "This sentence has forty-five characters, yes. ";
  const teaser = SENTENCE.repeat(20).trim();

  it("cuts only the teaser, at a sentence, to the server's own limit", () => {
    expect(toot({ teaser, tags: ["x"] }).text).toBe(
      `New blog post: Title\n\n${SENTENCE.repeat(9).trim()}\n\n${URL}\n\n#X`,
    );
    expect(toot({ teaser }, {}, { maxCharacters: 5000 }).text).toContain(teaser);
  });

  it("counts a link as 23, so 476 letters and a long link go whole", () => {
    const draft = { teaser: "a".repeat(476), url: `${B}/${"b".repeat(179)}` };
    expect(toot(draft, { template: "{teaser} {url}" })).toMatchObject({
      text: `${draft.teaser} ${draft.url}`,
      length: 500,
    });
  });

  it("counts graphemes and the warning on Mastodon, and code points and the whole link on GoToSocial", () => {
    const inputs = { template: "{title} {url}", "content-warning": "CW" };
    const draft = { title: "👩‍👩‍👧", url: `${B}/long/address/` };
    expect(toot(draft, inputs).length).toBe(2 + 1 + 1 + 23);
    expect(toot(draft, inputs, { counting: "gotosocial" }).length).toBe(2 + 5 + 1 + 34);
  });

  it("gives up the teaser, then the hashtags, then the title, and never the link", () => {
    const at = (maxCharacters) =>
      toot(
        { title: "A rather long title", teaser, tags: ["one", "two"] },
        { template: "{title} {teaser} {url} {hashtags}" },
        { maxCharacters },
      ).text;
    expect(at(80)).toBe(`A rather long title This sentence has… ${URL} #One #Two`);
    expect(at(60)).toBe(`A rather long title ${URL} #One #Two`);
    expect(at(50)).toBe(`A rather long title ${URL} #One`);
    expect(at(35)).toBe(`A rather… ${URL}`);
    expect(at(23)).toBe(URL);
    expect(() => at(22)).toThrow(/take 23 characters, and the server allows 22.*\n.*"template"/);
  });

  it.each([
    ["One two. Three four.", 15, "One two."],
    ["Ask Dr. Who, e.g. Tom, or J. Doe today.", 33, "Ask Dr. Who, e.g. Tom, or J. Doe…"],
    ["One, two, three", 10, "One, two…"],
    ["“It is so. And more.” he said", 15, "“It is so.”"],
    ["今日は晴れです。明日は雨です。", 10, "今日は晴れです。"],
    ["🇩🇪🇫🇷🇮🇹", 8, "🇩🇪…"],
    ["Word", 1, ""],
  ])("cuts %j to %i", (text, most, cut) => expect(cutText(text, (start) => start.length <= most)).toBe(cut));
});

describe("settings", () => {
  it.each([
    ["template", "{title}", /no \{url\}/],
    ["template", "{titel} {url}", /\{titel\} is not one of/],
    ["template", "{{ title }} {url}", /\{\{ title \}\} is not one of/],
    ["template", "From https://blog.example: {url}", /link before \{url\}/],
    ["content-warning", "{url}", /does not work in a content warning/],
    ["visibility", "friends", /public, unlisted, private or direct/],
    ["language", "German", /two-letter code/],
    ["exclude", "tags:notes", /tag:NAME/],
    ["exclude", "tag:a, tag:b", /one rule a line/],
    ["include", "!notes", /cannot start with "!"/],
  ])("refuses %s: %s", (name, value, cause) => expect(() => wording({ [name]: value })).toThrow(cause));

  it.each([
    [{ exclude: "notes" }, "/notes/2024/a/", [], '"exclude" has notes'],
    [{ exclude: "/notes/" }, "/notes-on-x/", [], undefined],
    [{ exclude: "**/draft-*" }, "/2024/draft-a.html", [], '"exclude" has **/draft-*'],
    [{ exclude: "/café" }, "/caf%C3%A9/index.html", [], '"exclude" has /café'],
    [{ exclude: "tag: Static-Sites" }, "/a/", ["static sites"], '"exclude" has tag: Static-Sites'],
    [{ include: "posts/**\ntag:x" }, "/about/", ["x"], undefined],
    [{ include: "posts/**" }, "/about/", [], 'nothing in "include" matches it'],
    [{ include: "posts/**", exclude: "tag:x" }, "/posts/a/", ["x"], '"exclude" has tag:x'],
  ])("filters by %j: %s", (inputs, path, tags, reason) => {
    expect(filterReason({ url: B + path, tags }, wording(inputs))).toBe(reason);
  });
});
