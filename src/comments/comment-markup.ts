// One reply: who wrote it and when, its text, its poll and its attachments.
import { cleanContent, picture, withEmojis, withoutOpeningMentions } from "./content.ts";
import { link, type Markup, type ParseHtml, part, type Tag, tag, textOf } from "./markup.ts";
import { type Comment, showableReplies, type Thread } from "./thread.ts";
import type { Attachment, Emojis, Poll, Toot } from "./toot.ts";
import type { Voice } from "./voice.ts";

export interface Drawing {
  readonly voice: Voice;
  readonly parseHtml: ParseHtml;
  readonly isPublicOnly: boolean;
  /** False where the page may contact no other host yet. Pictures then become text and links. */
  readonly showsPictures: boolean;
}

/** A toot and its replies, as one server gave them. */
export interface Conversation {
  readonly server: string;
  readonly url: string;
  readonly root: Toot;
  readonly replies: readonly Toot[];
  readonly mayHaveMore: boolean;
}

// Past these, one reply would push all the others off the screen.
const LONG = { characters: 5000, lines: 60 };

export function threadOf({ server, url, root, replies, mayHaveMore }: Conversation, drawing: Drawing): Thread {
  const comments = showableReplies(root, replies, drawing.isPublicOnly).map((toot): Comment => {
    const { id, parentId, createdAt, author } = toot;
    return {
      id,
      parentId,
      createdAt,
      url: toot.url,
      authorName: plainName(toot),
      names: [...new Set([toot.url, toot.uri, author.url, author.handle])].filter((name) => name !== undefined),
      body: () => [byline(toot, author.id === root.author.id, drawing), message(toot, drawing)],
    };
  });
  const { id, boosts, favourites } = root;
  return { server, id, url: root.url ?? url, boosts, favourites, comments, mayHaveMore };
}

function plainName({ author }: Toot): string {
  return textOf(withEmojis(author.name, author.emojis)).trim().slice(0, 80) || author.handle;
}

function shown(emojis: Emojis, { showsPictures }: Drawing): Emojis {
  return showsPictures ? emojis : new Map();
}

function byline({ author, url, createdAt, isEdited }: Toot, isByAuthor: boolean, drawing: Drawing): Tag {
  const { voice } = drawing;
  return part(
    "div",
    "byline",
    author.avatar && drawing.showsPictures
      ? picture("avatar", author.avatar, "", { width: "40", height: "40" })
      : part("span", "avatar"),
    part(
      "div",
      "who",
      link(author.url, "name", tag("bdi", {}, withEmojis(author.name, shown(author.emojis, drawing)))),
      isByAuthor && [" ", part("span", "badge", voice.words.author)],
    ),
    part(
      "div",
      "meta",
      tag("bdi", { class: "tootback-handle", dir: "ltr" }, author.handle),
      createdAt && [" ", link(url, "time", tag("time", { datetime: createdAt }, voice.time(createdAt)))],
      isEdited && [" ", part("span", "edited", voice.words.edited)],
    ),
  );
}

function message(toot: Toot, drawing: Drawing): Tag {
  const { words } = drawing.voice;
  const emojis = shown(toot.emojis, drawing);
  const own = { lang: toot.language, dir: "auto" };
  const parsed = drawing.parseHtml(toot.html);
  const trimmed = withoutOpeningMentions(parsed);
  const isOnlyMentions = trimmed.length === 0 && toot.attachments.length === 0 && !toot.poll;
  const content = cleanContent(isOnlyMentions ? parsed : trimmed, emojis);
  const text = tag("div", { class: "tootback-text", ...own }, content);
  const isLong = textOf(content).length > LONG.characters || linesIn(content) > LONG.lines;
  const media = part(
    "div",
    "media",
    toot.attachments.map((each) => attachment(each, drawing)),
  );

  const all = [
    isLong ? fold(words.long, [text]) : text,
    ...(toot.poll ? [poll(toot.poll, own, emojis, drawing.voice)] : []),
    ...(toot.attachments.length > 0 ? [toot.isSensitive ? fold(words.sensitive, [media]) : media] : []),
  ];
  const warning = toot.warning && tag("bdi", own, withEmojis(toot.warning.slice(0, 500), emojis));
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

function poll({ options, voters }: Poll, own: Record<string, string | undefined>, emojis: Emojis, voice: Voice): Tag {
  const rows = options.map(({ title, votes }) => {
    const share = Math.min(1, (votes ?? 0) / (voters || 1));
    return part(
      "div",
      "option",
      tag("bdi", own, withEmojis(title.slice(0, 200), emojis)),
      votes !== undefined && [
        " ",
        tag("span", {}, voice.percent(share)),
        tag("progress", { value: share.toFixed(3), "aria-hidden": "true" }),
      ],
    );
  });
  return part("div", "poll", rows, part("div", "meta", voice.count("votes", voters)));
}

function attachment({ type, url, preview, description, width, height }: Attachment, drawing: Drawing): Tag {
  const label = description || drawing.voice.words.attachment;
  const size = width && height ? { width: String(width), height: String(height) } : {};
  const player = { class: "tootback-player", controls: "", preload: "none", src: url, "aria-label": label };
  switch (drawing.showsPictures && type) {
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
