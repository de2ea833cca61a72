import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { recogniseSite } from "../../src/setup/recognise-site.ts";
import { buildSite } from "../support/generators.ts";

const ELEMENT = '<tootback-comments gist="example-owner/abc"></tootback-comments>';
const post = (title: string, more = "") => `---\ntitle: ${title}\ndate: 2024-05-01\n${more}---\n\nText of ${title}.\n`;
const mkdocsConfig = readFileSync("test/fixtures/sites/mkdocs/mkdocs.yml", "utf8").replace(
  "theme:\n",
  "theme:\n  custom_dir: overrides\n",
);

it.each([
  ["jekyll", "_posts/2024-05-01-", (snippet) => snippet, {}],
  ["hugo", "content/posts/", (snippet) => `{{ define "main" }}{{ .Content }}\n${snippet}{{ end }}`, {}],
  ["mkdocs", "docs/blog/posts/", (snippet) => snippet, { "mkdocs.yml": mkdocsConfig }],
] as const)(
  "the snippet that init prints for %s gives posts their section, under a path too",
  async (generator, prefix, layout, more) => {
    const { snippet } = recogniseSite(`test/fixtures/sites/${generator}`);
    const posts = {
      [`${prefix}open.md`]: post("Open", "layout: post\n"),
      [`${prefix}shut.md`]: post("Shut", "layout: post\ncomments: false\n"),
    };
    const files = { ...more, ...posts, [snippet.file]: layout(snippet.text(ELEMENT)) };
    const { siteDir } = await buildSite(generator, { baseUrl: "https://blog.example/notes/", files });

    const pages = readdirSync(siteDir, { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".html"));
    const html = (path: string) => readFileSync(join(siteDir, path), "utf8");
    const [open, shut] = [/open/, /shut/].map((name) => pages.find((path) => name.test(path)));
    expect([open, shut, "index.html"].map((path) => html(path).includes(ELEMENT))).toEqual([true, false, false]);
    const script = /src="([^"]*comments\.js)"/.exec(html(open))[1];
    expect(new URL(script, `https://blog.example/notes/${open}`).pathname).toBe("/notes/tootback/comments.js");
  },
);
