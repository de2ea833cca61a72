// The whole section, in each of its states.
import type { HiddenList } from "../formats/hidden.ts";
import { link, type Markup, part, type Tag, tag } from "./markup.ts";
import { type PlacedComment, placeComments, type CommentThread } from "./comments.ts";
import { commentBody, type RenderOptions } from "./comment-markup.ts";

// A page's own MathJax would typeset TeX in a reply, and its \href can make a link that runs script.
const ROOT_CLASSES = "tootback mathjax_ignore tex2jax_ignore";

export type View = (
  | { readonly state: "waiting" | "loading" | "unannounced" | "deleted" | "closed" | "failed"; readonly url?: string }
  | { readonly state: "ready"; readonly thread: CommentThread; readonly hidden: HiddenList }
) & { readonly offer?: "load" | "retry" };

export interface SectionOptions extends RenderOptions {
  /** Without scripts, a link to the toot stands in for each button. */
  readonly hasScripts: boolean;
  /** The host of the reader's own server, once they have named it. */
  readonly home?: string;
}

// Deeper replies are not indented further, and say whom they answer.
const MAX_INDENT = 3;

export function sectionMarkup(view: View, render: SectionOptions): Tag {
  const { words, lang } = render.locale;
  const heading = words.heading && part("h2", "heading", words.heading);
  const offer = view.offer && button(view.offer, words[view.offer], "button");
  const note = (text: string, url?: string): Tag =>
    tag(
      "p",
      { class: "tootback-note", role: "status", tabindex: "-1" },
      text,
      url && [" ", link(url, "thread", words.thread)],
    );

  if (view.state !== "ready") {
    const text = view.state === "waiting" ? "" : words[view.state];
    return tag("div", { class: ROOT_CLASSES, lang, "data-state": view.state }, heading, note(text, view.url), offer);
  }
  const { thread } = view;
  const placed = placeComments(thread, view.hidden);
  const isEmpty = placed.length === 0 && !thread.mayHaveMore;
  return tag(
    "div",
    {
      class: ROOT_CLASSES,
      lang,
      "data-state": isEmpty ? "empty" : "ready",
      "data-server": thread.server,
      "data-id": thread.id,
      "data-url": thread.url,
      "data-boosts": String(thread.boosts),
      "data-favourites": String(thread.likes),
    },
    heading,
    bar(thread, placed.length, render),
    placed.length > 0 && commentList(placed, render),
    thread.mayHaveMore ? note(words.more, thread.url) : note(isEmpty ? words.empty : ""),
    offer,
  );
}

export function button(action: string, label: string, className: string, url?: string): Tag {
  return tag(
    "button",
    { class: `tootback-${className}`, type: "button", "data-action": action, "data-url": url },
    label,
  );
}

function bar(
  { url, boosts, likes: favourites }: CommentThread,
  replies: number,
  { locale, hasScripts, home }: SectionOptions,
): Tag {
  const { words } = locale;
  const counts = (["replies", "boosts", "favourites"] as const).flatMap((word) => {
    const amount = { replies, boosts, favourites }[word];
    return amount > 0 ? [part("span", word, locale.count(word, amount)), " "] : [];
  });
  const label = words.replyOn.replace("{}", () => home ?? "Mastodon");
  return part(
    "div",
    "bar",
    counts.length > 0 && link(url, "counts", counts),
    home && button("change", words.change, "action", url),
    hasScripts ? button("reply", label, "button", url) : link(url, "button", label),
  );
}

function commentList(placed: readonly PlacedComment[], render: SectionOptions): Tag {
  const newList = (): Tag & { children: Markup[] } => ({ ...part("ul", "list"), children: [] });
  const top = newList();
  // The list that is being filled at each level of indentation.
  const lists = [top];
  placed.forEach((each, index) => {
    const level = Math.min(each.depth, MAX_INDENT);
    const beneath = level < MAX_INDENT && (placed[index + 1]?.depth ?? 0) > level && newList();
    lists[level]?.children.push(
      tag("li", { class: "tootback-item", "data-id": each.comment.id }, article(each, render), beneath),
    );
    if (beneath) lists[level + 1] = beneath;
  });
  return top;
}

function article({ comment, parent, depth }: PlacedComment, render: SectionOptions): Tag {
  const { words } = render.locale;
  const { url } = comment;
  const [before, after] = words.inReplyTo.split("{}");
  return tag(
    "article",
    {
      class: "tootback-comment",
      // All that the element needs to keep, move or hide a prerendered reply that the server does not give it.
      "data-parent": comment.parentId,
      "data-time": comment.createdAt,
      "data-url": url,
      "data-author": comment.authorName,
      "data-names": comment.names.join(" "),
    },
    depth > MAX_INDENT && part("div", "parent", before, tag("bdi", {}, parent?.authorName), after),
    commentBody(comment, render),
    url && (render.hasScripts ? button("reply", words.reply, "action", url) : link(url, "action", words.reply)),
  );
}
