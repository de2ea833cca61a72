// What a source file says about its post's toot.
import { VISIBILITIES } from "../../formats/draft.ts";
import { languageCode } from "../../formats/language.ts";
import { placeholderMistake, warningMistake } from "../../formats/template.ts";
import { isStatusId, statusIdIn } from "../../formats/status-address.ts";
import { UserError } from "../../runtime/errors.ts";
import { tidy } from "../markup.ts";
import type { OwnWording, PostSource } from "../post-source.ts";
import type { PostImage } from "../post.ts";
import type { SourceFile } from "./files.ts";
import { type FrontMatter, isTable, lowerKeys, textOf, truthOf } from "./front-matter.ts";
import { excerptHtml, markdownHtml } from "./markdown.ts";

const KEYS = ["text", "teaser", "content-warning", "visibility", "language", "hashtags", "image"];
const MAX_TEXT = 10_000;

/** Throws `UserError` for a `mastodon:` that makes no sense. `separator` is the site's own "more" mark. */
export function describeSource(file: SourceFile, separator?: string): PostSource {
  const { path, body } = file;
  // Hugo keeps a page's own keys under "params", and Zola under "extra".
  const nested = [file.data.params, file.data.extra].filter(isTable).map(lowerKeys);
  const data: FrontMatter = Object.assign({}, ...nested, file.data) as FrontMatter;
  if (truthOf(data.mastodon) === false) return { path, silenced: "mastodon: false" };
  if (truthOf(data.draft) === true) return { path, silenced: "draft: true" };
  if (truthOf(data.published) === false) return { path, silenced: "published: false" };

  const settings = isTable(data.mastodon) ? settingsOf(data.mastodon, path) : {};
  const title = textOf(data.title) ?? "";
  const description = [data.description, data.summary, data.excerpt].map(textOf).find(Boolean);
  const ownSeparator = typeof data.excerpt_separator === "string" ? data.excerpt_separator : undefined;
  return {
    path,
    toot: isTable(data.mastodon) ? undefined : tootOf(data.mastodon, path),
    own: ownWording(settings, path),
    excerptHtml: excerptHtml(body, ownSeparator ?? separator, title),
    // A description is plain text as often as Markdown, and in "Use <div>" the tag is what it is about.
    descriptionHtml: description && markdownHtml(escapeLoneTags(description), title),
    bodyHtml: () => markdownHtml(body, title),
    image: truthOf(settings.image) === false ? false : (imageOf(settings.image) ?? pageImage(data)),
    tags: [data.tags, data.categories, isTable(data.taxonomies) && data.taxonomies.tags].flatMap(listOf),
    language: languageCode(textOf(data.lang) ?? textOf(data.language)),
  };
}

function wrong(path: string, key: string, mistake: string): UserError {
  return new UserError(`The front matter of ${path} has "${key}", but ${mistake}.`, "correct it, or remove it.");
}

function tootOf(value: unknown, path: string): string | undefined {
  if (value === undefined || value === null || textOf(value) === "" || truthOf(value) === true) return undefined;
  const text = textOf(value) ?? "";
  if (isStatusId(text) || statusIdIn(text)) return text;
  throw wrong(path, "mastodon", `it must be false, a toot's id or address, or hold some of ${KEYS.join(", ")}`);
}

function settingsOf(table: FrontMatter, path: string): FrontMatter {
  const entries = Object.entries(table).map(([written, value]) => {
    const key = written.replace(/^content[_ ]?warning$/i, "content-warning").toLowerCase();
    // A mistyped content-warning or visibility would publish what its author wanted covered.
    if (!KEYS.includes(key)) throw wrong(path, `mastodon.${written}`, `the keys there are ${KEYS.join(", ")}`);
    return [key, value ?? undefined] as const;
  });
  return Object.fromEntries(entries);
}

function ownWording(settings: FrontMatter, path: string): OwnWording {
  const read = (key: string, mistakeIn?: (text: string) => string | undefined): string | undefined => {
    if (settings[key] === undefined) return undefined;
    const text = textOf(settings[key]);
    if (text === undefined) throw wrong(path, `mastodon.${key}`, "it must be text. Put it in quotes");
    const mistake = text.length > MAX_TEXT ? `it is over ${MAX_TEXT} characters long` : text && mistakeIn?.(text);
    if (mistake) throw wrong(path, `mastodon.${key}`, mistake);
    return text.split("\n").map(tidy).join("\n");
  };
  const orNone = (text: string | undefined): string | undefined => (text?.toLowerCase() === "false" ? "" : text);
  const visibilityOf = (text?: string): OwnWording["visibility"] =>
    VISIBILITIES.find((one) => one === text?.toLowerCase());
  const { hashtags, image } = settings;
  if (isTable(hashtags)) throw wrong(path, "mastodon.hashtags", "it must be a list, such as [one, two]");
  if (image !== undefined && truthOf(image) === undefined && !imageOf(image)) {
    throw wrong(path, "mastodon.image", "it must be false, an image's address, or hold url and alt");
  }
  return {
    text: read("text", placeholderMistake) || undefined,
    teaser: orNone(read("teaser")),
    contentWarning: orNone(read("content-warning", warningMistake)),
    visibility: visibilityOf(
      read("visibility", (text) => (visibilityOf(text) ? undefined : `it must be one of ${VISIBILITIES.join(", ")}`)),
    ),
    language: languageCode(
      read("language", (text) => (languageCode(text) ? undefined : "it must be a two-letter code, such as en or de")),
    ),
    hashtags: hashtags === undefined || truthOf(hashtags) ? undefined : listOf(hashtags),
  };
}

/** A list, or words apart by commas, or else by spaces as Jekyll has it. */
function listOf(value: unknown): string[] {
  if (truthOf(value) === false) return [];
  const text = textOf(value) ?? "";
  const items: unknown[] = Array.isArray(value) ? value : text.split(text.includes(",") ? "," : /\s+/);
  return items.map((item) => tidy(textOf(item) ?? "")).filter(Boolean);
}

function escapeLoneTags(text: string): string {
  if (/<\/[a-z]|<br\b/i.test(text)) return text;
  return text.replace(/`[^`]*`|<(?!https?:)/g, (found) => (found === "<" ? "&lt;" : found));
}

function imageOf(value: unknown, alt?: unknown): PostImage | undefined {
  if (Array.isArray(value)) return imageOf(value.find(textOf) ?? value.find(isTable), alt);
  const table = isTable(value) ? value : { url: value };
  const url = [table.url, table.path, table.src, table.image].map(textOf).find(Boolean);
  if (!url || truthOf(url) !== undefined || url.length > 2000) return undefined;
  return { url, alt: tidy(textOf(table.alt ?? alt) ?? "") || undefined };
}

/** The keys that themes use for the picture in a link's preview. */
function pageImage(data: FrontMatter): PostImage | undefined {
  const alt = data.image_alt ?? data["image-alt"] ?? data.imagealt ?? data.alt;
  const found = [data.image, data.images, data.cover, data.featured_image].map((value) => imageOf(value, alt));
  // A path that climbs or uses an alias is the source's, and the built site has the file elsewhere.
  return found.find((image) => image && !/^(?:\.\.|[@~])/.test(image.url));
}
