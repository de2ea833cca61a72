// The pictures that front matter names.
import { tidy } from "../markup.ts";
import type { PostImage } from "../post.ts";
import { type FrontMatter, isTable, textOf, truthOf } from "./front-matter.ts";

const COVER_KEYS = ["image", "images", "cover", "featured_image", "photo", "photos"];
const MAX_IMAGES = 20;

/** An address, a table with an address and an alt text, or a list of either. `alt` is for the first. */
export function imagesIn(value: unknown, alt?: unknown): PostImage[] {
  const items: unknown[] = Array.isArray(value) ? value.slice(0, MAX_IMAGES) : [value];
  return items.flatMap((item, index) => {
    const table = isTable(item) ? item : { url: item };
    const url = [table.url, table.path, table.src, table.image].map(textOf).find(Boolean);
    if (!url || truthOf(url) !== undefined || url.length > 2000) return [];
    const texts = [table.alt, index === 0 ? alt : undefined, table.caption].map(textOf);
    return [{ url, alt: tidy(texts.find(Boolean) ?? "") || undefined }];
  });
}

/** Under the keys that themes use for a post's cover or its photos. */
export function coversIn(data: FrontMatter): PostImage[] {
  const alt = data.image_alt ?? data["image-alt"] ?? data.imagealt ?? data.alt;
  const keys = COVER_KEYS.filter((key) => imagesIn(data[key]).length > 0);
  // A path that climbs or uses an alias is the source's, and the built site has the file elsewhere.
  return keys
    .flatMap((key, index) => imagesIn(data[key], index === 0 ? alt : undefined))
    .filter(({ url }) => !/^(?:\.\.|[@~])/.test(url));
}

/** The covers that three or more files, and most of those with any, name by one address. */
export function sharedCovers(frontMatters: readonly FrontMatter[]): Set<string> {
  const lists = frontMatters.map(coversIn).filter((covers) => covers.length > 0);
  const counts = new Map<string, number>();
  // "cover.jpg" is another file beside each post.
  for (const { url } of lists.flat()) if (/^(?:https?:)?\//.test(url)) counts.set(url, (counts.get(url) ?? 0) + 1);
  return new Set([...counts].filter(([, count]) => count >= 3 && count > lists.length / 2).map(([url]) => url));
}
