import { writtenDay } from "../blog/dates.ts";
import type { PostSource } from "../blog/post-source.ts";
import type { Post, PostImage } from "../blog/post.ts";
import { webUrl } from "../formats/hosts.ts";
import type { Wording } from "./wording.ts";
import { cutText } from "./cut.ts";
import type { Draft } from "../formats/draft.ts";
import { respelled } from "./spelling.ts";
import { contentOf, teaserOf, textsOf } from "./teaser.ts";
import { uses } from "../formats/template.ts";

// A draft is stored in the ledger, so each part has a bound.
const MAX_PROSE = 5000;
const MAX_TITLE = 1000;
const MAX_ALT = 1500;
const MAX_NAME = 200;
const MAX_TAGS = 30;

function within(most: number, text: string): string {
  return cutText(text, (start) => start.length <= most);
}

/** Gathers all that a post's toot needs. The same post and source always give the same draft. */
export function makeDraft(post: Post, wording: Wording, source?: PostSource): Draft {
  const texts = textsOf(post, source);
  const teaser = teaserOf(post, texts, source);
  const content = contentOf(post, texts);
  const { text, contentWarning, visibility, language, hashtags } = source?.own ?? {};
  const own = withoutBlanks({
    text,
    blueskyText: source?.bluesky?.text,
    contentWarning,
    visibility,
    language,
    hashtags: hashtags?.slice(0, MAX_TAGS),
  });
  const templates = [text ?? wording.template, source?.bluesky?.text, contentWarning ?? wording.contentWarning];
  const tags = post.tags.length > 0 ? post.tags : (source?.tags ?? []);
  const shortTags = tags.filter((tag) => tag.length <= MAX_NAME).slice(0, MAX_TAGS);
  return withoutBlanks({
    url: post.url,
    title: within(MAX_TITLE, post.title),
    teaser: within(MAX_PROSE, teaser.text),
    teaserFrom: teaser.from,
    tags: respelled(shortTags, [post.title, teaser.text, content].join("\n")),
    content: templates.some((template) => uses(template, "content")) ? within(MAX_PROSE, content) : undefined,
    published: post.published?.toISOString(),
    day: writtenDay(post.writtenDate),
    author: post.author && within(MAX_NAME, post.author),
    blog: post.blog && within(MAX_NAME, post.blog),
    language: (source?.language ?? post.language)?.slice(0, 35),
    image: imageOf(post, source),
    noImage: source?.image === false || undefined,
    own: Object.keys(own).length > 0 ? own : undefined,
  });
}

function imageOf(post: Post, source?: PostSource): PostImage | undefined {
  if (source?.image === false) return undefined;
  const own = source?.image;
  const ownUrl = own && webUrl(own.url, post.url)?.href;
  // Only the generator knows the site's base path, so the feed's spelling of the same file is the better one.
  const isInFeed = own && post.image?.url.endsWith(encodeURI(own.url.replace(/^\.?\/?/, "/")));
  const url = ownUrl && !isInFeed ? ownUrl : post.image?.url;
  const alt = own?.alt ?? (url === post.image?.url ? post.image?.alt : undefined);
  return url ? withoutBlanks({ url, alt: alt && within(MAX_ALT, alt) }) : undefined;
}

/** So that a draft equals itself after a trip through JSON. */
function withoutBlanks<Shape extends object>(value: Shape): Shape {
  return Object.fromEntries(Object.entries(value).filter(([, field]) => field !== undefined)) as Shape;
}
