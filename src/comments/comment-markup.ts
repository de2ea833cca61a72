// One reply: who wrote it and when, its text, its poll and its attachments.
import { cleanContent, picture, withEmojis, withoutOpeningMentions } from "./content.ts";
import { link, type Markup, type ParseHtml, part, type Tag, tag, textOf } from "./markup.ts";
import type { Attachment, Emojis, Poll, Reply } from "../formats/thread.ts";
import type { Comment } from "./comments.ts";
import type { Locale } from "./locale.ts";

export interface RenderOptions {
  readonly locale: Locale;
  readonly parseHtml: ParseHtml;
  /** False where the page may contact no other host yet. Pictures then become text and links. */
  readonly showsPictures: boolean;
}

// Past these, one reply would push all the others off the screen.
const LONG = { characters: 5000, lines: 60 };

export function commentBody({ body }: Comment, render: RenderOptions): readonly Markup[] {
  return "markup" in body ? body.markup : [byline(body.reply, body.isByOwner, render), message(body.reply, render)];
}

function shownEmojis(emojis: Emojis, { showsPictures }: RenderOptions): Emojis {
  return showsPictures ? emojis : {};
}

function byline({ author, url, createdAt, isEdited }: Reply, isByOwner: boolean, render: RenderOptions): Tag {
  const { locale } = render;
  return part(
    "div",
    "byline",
    author.avatar && render.showsPictures
      ? picture("avatar", author.avatar, "", { width: "40", height: "40" })
      : part("span", "avatar"),
    part(
      "div",
      "who",
      link(author.url, "name", tag("bdi", {}, withEmojis(author.name, shownEmojis(author.emojis, render)))),
      isByOwner && [" ", part("span", "badge", locale.words.author)],
    ),
    part(
      "div",
      "meta",
      tag("bdi", { class: "tootback-handle", dir: "ltr" }, author.handle),
      createdAt && [" ", link(url, "time", tag("time", { datetime: createdAt }, locale.time(createdAt)))],
      isEdited && [" ", part("span", "edited", locale.words.edited)],
    ),
  );
}

function message(reply: Reply, render: RenderOptions): Tag {
  const { words } = render.locale;
  const emojis = shownEmojis(reply.emojis, render);
  const language = { lang: reply.language, dir: "auto" };
  const parsed = render.parseHtml(reply.html);
  const trimmed = withoutOpeningMentions(parsed);
  const isOnlyMentions = trimmed.length === 0 && reply.attachments.length === 0 && !reply.poll;
  const content = cleanContent(isOnlyMentions ? parsed : trimmed, emojis);
  const text = tag("div", { class: "tootback-text", ...language }, content);
  const isLong = textOf(content).length > LONG.characters || linesIn(content) > LONG.lines;
  const media = part(
    "div",
    "media",
    reply.attachments.map((each) => attachment(each, render)),
  );

  const all = [
    isLong ? fold(words.long, [text]) : text,
    ...(reply.poll ? [poll(reply.poll, language, emojis, render.locale)] : []),
    ...(reply.attachments.length > 0 ? [reply.isSensitive ? fold(words.sensitive, [media]) : media] : []),
  ];
  const warning = reply.warning && tag("bdi", language, withEmojis(reply.warning.slice(0, 500), emojis));
  return part("div", "message", warning ? fold(warning, all) : all);
}

function linesIn(nodes: readonly Markup[]): number {
  return nodes.reduce((lines, node) => {
    if (typeof node === "string") return lines + node.split("\n").length - 1;
    return lines + linesIn(node.children) + Number(/^(?:br|p|li|pre|blockquote|img)$/.test(node.name));
  }, 0);
}

function fold(summary: Markup, folded: readonly Markup[]): Tag {
  return part("details", "fold", tag("summary", {}, summary), folded);
}

function poll(
  { options, voters }: Poll,
  language: Record<string, string | undefined>,
  emojis: Emojis,
  locale: Locale,
): Tag {
  const rows = options.map(({ title, votes }) => {
    const share = Math.min(1, (votes ?? 0) / (voters || 1));
    return part(
      "div",
      "option",
      tag("bdi", language, withEmojis(title.slice(0, 200), emojis)),
      votes !== undefined && [
        " ",
        tag("span", {}, locale.percent(share)),
        tag("progress", { value: share.toFixed(3), "aria-hidden": "true" }),
      ],
    );
  });
  return part("div", "poll", rows, part("div", "meta", locale.count("votes", voters)));
}

function attachment({ type, url, preview, description, width, height }: Attachment, render: RenderOptions): Tag {
  const label = description || render.locale.words.attachment;
  const size = width && height ? { width: String(width), height: String(height) } : {};
  const player = { class: "tootback-player", controls: "", preload: "none", src: url, "aria-label": label };
  switch (render.showsPictures && type) {
    case "image":
      return link(
        url,
        "attachment",
        picture("image", preview ?? url, label, { title: description || undefined, ...size }),
      );
    case "video":
    case "gifv":
      return tag("video", { ...player, poster: preview, playsinline: "", loop: type === "gifv" ? "" : undefined });
    case "audio":
      return tag("audio", player);
    default:
      return link(url, "file", tag("bdi", {}, label.slice(0, 500)));
  }
}
