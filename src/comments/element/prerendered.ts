import type { Comment, CommentThread } from "../comments.ts";
import type { Locale } from "../locale.ts";
import { markupOf } from "./dom.ts";

/** The thread that is already drawn in the element, with its times turned into the reader's own. */
export function readPrerendered(host: Element, locale: Locale): CommentThread | undefined {
  const { server, id, url, boosts, favourites, state } = host.querySelector<HTMLElement>(".tootback")?.dataset ?? {};
  if (!server || !id || !url) return undefined;
  for (const time of host.querySelectorAll("time")) time.textContent = locale.time(time.dateTime);
  const comments = [...host.querySelectorAll<HTMLElement>(".tootback-comment")].map((article): Comment => {
    const { parent = "", time = "", url, author = "", names = "" } = article.dataset;
    const body = { markup: markupOf(article.querySelectorAll(".tootback-byline, .tootback-message")) };
    const id = article.parentElement?.dataset.id ?? "";
    return { id, parentId: parent, createdAt: time, url, authorName: author, names: names.split(" "), body };
  });
  const mayHaveMore = state === "ready" && !!host.querySelector(".tootback-thread");
  return {
    network: "mastodon",
    server,
    id,
    url,
    boosts: Number(boosts),
    likes: Number(favourites),
    comments,
    mayHaveMore,
  };
}
