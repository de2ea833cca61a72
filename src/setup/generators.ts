// What `init` knows of each site generator. Paths are from the site's source folder.
import { posix } from "node:path";
import { webUrl } from "../formats/hosts.ts";
import { textAt, valueAt } from "./site-config.ts";

/** Read access to a site's configuration and files. */
export interface SiteFiles {
  readonly config: unknown;
  /** The first of these paths that exists. */
  readonly find: (...paths: readonly string[]) => string | undefined;
  /** Whether a file exists and has this in it. */
  readonly contains: (path: string, text: string) => boolean;
}

export interface SiteLayout {
  /** The origin may be missing where the path is known, as on Pages. */
  readonly address?: string;
  readonly basePath?: string;
  /** From the site's address. Empty: the feed is discovered from the home page. */
  readonly feed: string;
  readonly postsDir?: string;
  /** The folder that is copied to the site as it is. */
  readonly staticDir: string;
  readonly snippet: { readonly file: string; readonly how: string; text(element: string): string };
  /** What the owner must do before there is a feed. */
  readonly missingFeed?: string;
}

export interface Generator {
  readonly name: string;
  readonly configFiles: readonly string[];
  /** Tells apart two generators whose configuration files share a name. */
  readonly recognises?: (config: unknown) => boolean;
  layout(source: SiteFiles): SiteLayout;
}

const script = (address: string): string => `<script type="module" src="${address}"></script>`;

export function plainSnippet(basePath = "/", note = ""): SiteLayout["snippet"] {
  const text = (element: string): string => `${script(posix.join("/", basePath, "tootback/comments.js"))}\n${element}`;
  return { file: "your posts' layout", how: `Put it after the post's text. ${note}`.trim(), text };
}

const jekyll: Generator = {
  name: "Jekyll",
  configFiles: ["_config.yml", "_config.yaml", "_config.toml"],
  layout({ config, find, contains }) {
    const ownFeed = find("feed.xml", "atom.xml", "rss.xml");
    const hasPlugin = /jekyll-feed|minima/.test(JSON.stringify(config)) || contains("Gemfile", "jekyll-feed");
    const lines = (element: string): string =>
      `{% if page.comments != false %}\n${script("{{ '/tootback/comments.js' | relative_url }}")}\n${element}\n{% endif %}`;
    const layout = find("_layouts/post.html");
    const newLayout = (element: string): string => `---
layout: default
---
<article class="post">
<h1 class="post-title">{{ page.title | escape }}</h1>
<p class="post-meta">{{ page.date | date_to_long_string }}</p>
<div class="post-content">{{ content }}</div>
${lines(element)}
</article>`;
    return {
      address: textAt(config, "url"),
      basePath: valueAt(config, "baseurl") === "" ? "" : textAt(config, "baseurl"),
      feed: textAt(config, "feed", "path") ?? ownFeed ?? "feed.xml",
      postsDir: find("_posts"),
      staticDir: ".",
      snippet: layout
        ? { file: layout, how: "Put it after {{ content }}.", text: lines }
        : {
            file: "_layouts/post.html",
            how: "That is a new file, which replaces your theme's. To keep the theme's, copy it from the\nfolder that `bundle info --path THEME` names, and add only the four lines from {% if %} on.",
            text: newLayout,
          },
      missingFeed: ownFeed || hasPlugin ? undefined : "Add jekyll-feed to `plugins:` in _config.yml.",
    };
  },
};

const hugo: Generator = {
  name: "Hugo",
  configFiles: ["", "config/_default/"].flatMap((folder) =>
    ["hugo", "config"].flatMap((name) => ["toml", "yaml", "yml", "json"].map((ending) => `${folder}${name}.${ending}`)),
  ),
  recognises: (config) =>
    ["baseURL", "theme", "module", "languageCode"].some((key) => valueAt(config, key)) && !valueAt(config, "base_url"),
  layout({ config, find }) {
    const content = textAt(config, "contentDir") ?? "content";
    // The home page's feed lists every page, "About" too. A section's lists its posts.
    const section = ["posts", "post", "blog"].find((name) => find(`${content}/${name}`));
    const feedFile = `${textAt(config, "outputFormats", "RSS", "baseName") ?? "index"}.xml`;
    const ownLayout = find("layouts/posts/single.html", "layouts/_default/single.html", "layouts/single.html");
    return {
      address: textAt(config, "baseURL"),
      feed: section ? `${section}/${feedFile}` : feedFile,
      postsDir: find(content),
      staticDir: textAt(config, "staticDir") ?? "static",
      snippet: {
        file: ownLayout ?? "layouts/_default/single.html",
        how: `Put it after {{ .Content }}${ownLayout ? "" : ", in a copy of your theme's single.html"}.`,
        text: (element) =>
          `{{ if and (not .Date.IsZero) (ne .Params.comments false) }}\n${script('{{ "tootback/comments.js" | relURL }}')}\n${element}\n{{ end }}`,
      },
    };
  },
};

const mkdocs: Generator = {
  name: "MkDocs Material",
  configFiles: ["mkdocs.yml", "mkdocs.yaml"],
  layout({ config, find }) {
    const docs = textAt(config, "docs_dir") ?? "docs";
    const overrides = textAt(config, "theme", "custom_dir");
    return {
      address: textAt(config, "site_url"),
      feed: "feed_rss_created.xml",
      postsDir: find(`${docs}/blog/posts`, `${docs}/posts`, docs),
      staticDir: docs,
      snippet: {
        file: `${overrides?.replace(/\/$/, "") ?? "overrides"}/partials/comments.html`,
        how: overrides
          ? "That is the whole file."
          : "That is a new file. Also set `custom_dir: overrides` under `theme:` in mkdocs.yml.",
        text: (element) =>
          `{% if page.meta.template == "blog-post.html" and page.meta.comments != false %}\n${script("{{ 'tootback/comments.js' | url }}")}\n${element}\n{% endif %}`,
      },
      missingFeed: /"rss"/.test(JSON.stringify(valueAt(config, "plugins") ?? ""))
        ? undefined
        : "Install mkdocs-rss-plugin, and add `rss` with `match_path: blog/posts/.*` to `plugins:` in mkdocs.yml.",
    };
  },
};

const zola: Generator = {
  name: "Zola",
  configFiles: ["zola.toml", "config.toml"],
  recognises: (config) => valueAt(config, "base_url") !== undefined,
  layout: ({ config, find }) => ({
    address: textAt(config, "base_url"),
    feed: "atom.xml",
    postsDir: find("content"),
    staticDir: "static",
    snippet: plainSnippet(webUrl(textAt(config, "base_url") ?? "")?.pathname),
  }),
};

// Astro's and Eleventy's configuration is code, which `init` never runs, so their feeds are discovered from the home page.
const astro: Generator = {
  name: "Astro",
  configFiles: ["astro.config.mjs", "astro.config.ts", "astro.config.js"],
  layout({ config, find }) {
    const setting = (name: string): string | undefined =>
      new RegExp(`\\b${name}:\\s*["'](.+?)["']`).exec(String(config))?.[1];
    const plain = plainSnippet(setting("base"));
    return {
      address: setting("site"),
      basePath: setting("base"),
      feed: "",
      postsDir: find("src/content"),
      staticDir: "public",
      snippet: { ...plain, text: (element) => plain.text(element).replace("<script", "<script is:inline") },
    };
  },
};

const eleventy: Generator = {
  name: "Eleventy",
  configFiles: ["eleventy.config.js", "eleventy.config.mjs", "eleventy.config.cjs", ".eleventy.js"],
  layout: ({ find }) => ({
    feed: "",
    postsDir: find("content/blog", "src/posts", "posts"),
    staticDir: "public",
    snippet: plainSnippet("/", "Check that public/ is a passthrough copy."),
  }),
};

export const GENERATORS: readonly Generator[] = [jekyll, hugo, mkdocs, zola, astro, eleventy];
