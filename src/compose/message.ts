// Words a post's announcement and fits it to a network's limit. The network measures and spells it.
import type { Draft, Visibility } from "../formats/draft.ts";
import { languageCode } from "../formats/language.ts";
import { fill, type Part, uses, type Values } from "../formats/template.ts";
import { cutText } from "./cut.ts";
import { countGraphemes } from "./graphemes.ts";
import { chosenHashtags, hashtagsFrom } from "./hashtags.ts";
import type { Wording } from "./wording.ts";

/** A stretch of a message. A link's `text` is its whole address, and a tag's starts with "#". */
export interface Segment {
  readonly kind: "text" | "link" | "tag";
  readonly text: string;
  readonly url?: string;
}

export interface Message {
  readonly segments: readonly Segment[];
  /** Empty for none. */
  readonly contentWarning: string;
  readonly visibility: Visibility;
  /** ISO 639-1. */
  readonly language?: string;
}

/** What a network decides about a message. */
export interface MessageFormat {
  readonly template: string;
  /** Makes text from the post harmless, for a network that finds mentions and links in any text. */
  escape?(this: void, text: string): string;
  /** Spells text from the post once it is cut, for a server that reads markup. */
  literal?(this: void, text: string): string;
  fits(this: void, message: Message): boolean;
}

/** A teaser that is cut off before this many characters says nothing, and is left out. */
const SHORTEST_STUB = 15;
const STAND_IN_TITLE = 100;
const LINK_OR_TAG = /(https?:\/\/\S*[^\s.,;:!?)]|(?<![^\s(])#[\p{L}\p{M}\p{N}_\u200c]+)/u;

/**
 * First the teaser gives way, then the hashtags, then the title. The template's own words and links never do, so the
 * caller must check that the result fits.
 */
export function composeMessage(draft: Draft, wording: Wording, format: MessageFormat): Message {
  const warning = draft.own?.contentWarning ?? wording.contentWarning ?? "";
  const language = languageOf(draft, wording);
  const write = (values: Values): Message => ({
    segments: fill(format.template, values).flatMap((part) => segmentsOf(part, format)),
    contentWarning: fillWarning(warning, values),
    visibility: draft.own?.visibility ?? wording.visibility,
    language,
  });
  const fits = (values: Values): boolean => format.fits(write(values));

  let values = valuesOf(draft, wording, format);
  for (const name of ["content", "teaser"] as const) {
    const cut = cutText(values[name], (candidate) => fits({ ...values, [name]: candidate }));
    const isStub = cut !== values[name] && cut.endsWith("…") && countGraphemes(cut) < SHORTEST_STUB;
    values = { ...values, [name]: isStub ? "" : cut };
  }
  while (values.hashtags !== "" && !fits(values)) {
    values = { ...values, hashtags: values.hashtags.replace(/ ?[^ ]+$/, "") };
  }
  for (const name of ["title", "blog", "author"] as const) {
    values = { ...values, [name]: cutText(values[name], (candidate) => fits({ ...values, [name]: candidate })) };
  }
  return write(values);
}

export function languageOf(draft: Draft, wording: Wording): string | undefined {
  return languageCode(draft.own?.language) ?? wording.language ?? languageCode(draft.language);
}

/** Only the owner's words and the link and hashtag placeholders hold links and tags. The post's text stays text. */
function segmentsOf({ name, text }: Part, { literal = String }: MessageFormat): Segment[] {
  if (name === "url") return [{ kind: "link", text, url: text }];
  if (name && name !== "hashtags") return [{ kind: "text", text: literal(text) }];
  return text.split(LINK_OR_TAG).flatMap((piece, index): Segment[] => {
    if (index % 2 === 0) return piece ? [{ kind: "text", text: piece }] : [];
    return [piece.startsWith("#") ? { kind: "tag", text: piece } : { kind: "link", text: piece, url: piece }];
  });
}

function valuesOf(draft: Draft, wording: Wording, { template, escape = String }: MessageFormat): Values {
  const { own } = draft;
  // A post with no title must still say something under a template that has only {title}.
  const needsTitle = draft.title === "" && !uses(template, "teaser") && !uses(template, "content");
  const title = needsTitle
    ? cutText(draft.teaser.replace(/\s+/g, " "), (start) => start.length <= STAND_IN_TITLE)
    : draft.title;
  const inTemplate = new Set(template.toLowerCase().match(/#[\p{L}\p{M}\p{N}_]+/gu));
  const hashtags = (own?.hashtags ? chosenHashtags(own.hashtags) : hashtagsFrom(draft.tags))
    .filter((hashtag) => !inTemplate.has(hashtag.toLowerCase()))
    .slice(0, own?.hashtags ? undefined : wording.maxHashtags);
  return {
    title: escape(title),
    teaser: escape(draft.teaser),
    content: escape(draft.content ?? draft.teaser),
    author: escape(draft.author ?? ""),
    blog: escape(draft.blog ?? ""),
    date: draft.day ?? draft.published?.slice(0, 10) ?? "",
    hashtags: hashtags.join(" "),
    url: draft.url,
  };
}

/** One line. An empty title must not take the warning with it: "Blog post: {title}" becomes "Blog post". */
function fillWarning(template: string, values: Values): string {
  const label = (): string => template.replace(/\{[a-z]+\}/g, "").replace(/[\s:：]+$/, "");
  if (template === "") return "";
  const filled = fill(template, values).map(({ text }) => text);
  return (filled.join("") || label() || "Blog post").replace(/\s+/g, " ").trim();
}
