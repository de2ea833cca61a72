import { webUrl } from "../formats/hosts.ts";
import type { HttpResponse } from "../net/http.ts";
import { decodeDocument } from "./charset.ts";
import { readDate } from "./dates.ts";
import { tidy } from "./markup.ts";
import { readHead } from "./page-head.ts";
import type { PostImage } from "./post.ts";

export interface PageMeta {
  readonly title?: string;
  /** Plain text. */
  readonly description?: string;
  readonly image?: PostImage;
  readonly language?: string;
  readonly published?: Date;
  readonly blog?: string;
}

/** What a post's page tells link previews about itself. */
export function readPageMeta(response: HttpResponse): PageMeta {
  const head = readHead(decodeDocument(response.body, response.headers["content-type"]));
  const meta = (...names: string[]): string | undefined =>
    names
      .flatMap((name) =>
        head.metas.filter((tag) => [tag.property, tag.name].some((key) => key?.toLowerCase() === name)),
      )
      .map(({ content = "" }) => tidy(content))
      .find(Boolean);

  const blog = meta("og:site_name");
  const image = meta("og:image", "og:image:secure_url", "og:image:url", "twitter:image");
  const imageUrl = image && webUrl(image, webUrl(head.base ?? "", response.url) ?? response.url)?.href;
  return {
    title: withoutSiteName(meta("og:title", "twitter:title") ?? tidy(head.title), blog) || undefined,
    description: meta("og:description", "description", "twitter:description"),
    image: imageUrl ? { url: imageUrl, alt: meta("og:image:alt", "twitter:image:alt") } : undefined,
    language: head.language?.trim() || meta("og:locale")?.replace("_", "-"),
    published: readDate(meta("article:published_time", "date", "dc.date")),
    blog,
  };
}

function withoutSiteName(title: string, blog: string | undefined): string {
  if (!blog) return title;
  if (title.endsWith(blog)) return /^(.+) (?:[-–—|·•»/]|::) $/.exec(title.slice(0, -blog.length))?.[1] ?? title;
  if (title.startsWith(blog)) return /^ (?:[-–—|·•»/]|::) (.+)$/.exec(title.slice(blog.length))?.[1] ?? title;
  return title;
}
