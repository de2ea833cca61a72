import { Parser } from "htmlparser2";
import * as v from "valibot";
import type { PostReference } from "../../ledger/rows.ts";
import { webUrl } from "../../formats/hosts.ts";

export const StatusSchema = v.object({
  id: v.pipe(v.string(), v.regex(/^\S+$/)),
  uri: v.string(),
  url: v.nullish(v.string()),
  created_at: v.pipe(
    v.string(),
    v.check((value) => !Number.isNaN(Date.parse(value))),
  ),
  in_reply_to_id: v.nullish(v.string()),
  visibility: v.string(),
  local_only: v.nullish(v.boolean()),
  content: v.nullish(v.string(), ""),
  spoiler_text: v.nullish(v.string(), ""),
  sensitive: v.nullish(v.boolean(), false),
  language: v.nullish(v.string()),
  reblog: v.nullish(v.unknown()),
  account: v.object({ id: v.string(), acct: v.string(), bot: v.nullish(v.boolean()), limited: v.nullish(v.boolean()) }),
  media_attachments: v.nullish(v.array(v.object({ id: v.string() })), []),
});

export type Status = v.InferOutput<typeof StatusSchema>;

export function isOpenToAll({ visibility, local_only: isLocalOnly }: Status): boolean {
  return !isLocalOnly && (visibility === "public" || visibility === "unlisted");
}

export function referenceTo({ id, url, uri, created_at }: Status): Required<PostReference> {
  return { statusId: id, statusUrl: webUrl(url ?? uri)?.href ?? "", postedAt: created_at };
}

/** A toot's text with its line breaks, and its links that are no mention or hashtag. Bare domains come last. */
export function readContent(html: string): { text: string; links: string[] } {
  let text = "";
  const typed: string[] = [];
  // Pleroma and Hollo make a link of any name such as "example.com" in a title, ahead of the post's address.
  const guessed: string[] = [];
  let anchor: { href: string; start: number } | undefined;
  new Parser({
    onopentag(name, { href }) {
      if (name === "br" || (name === "p" && text !== "")) text += "\n";
      if (name === "a" && href) anchor = { href, start: text.length };
    },
    ontext: (piece) => (text += piece),
    onclosetag(name) {
      if (name !== "a" || !anchor) return;
      const label = text.slice(anchor.start);
      const isGuessed = /^[^\s/:]+\.[^\s/:]+(?:\/\S*)?$/.test(label);
      if (!/^[@#＃]/.test(label)) (isGuessed ? guessed : typed).push(anchor.href);
      anchor = undefined;
    },
  }).end(html);
  return { text, links: [...typed, ...guessed] };
}

/** An address that the server did not take for a link still counts, or its toot would be sent twice. */
export function firstLink({ content }: Status): string | undefined {
  const { text, links } = readContent(content);
  return webUrl(links[0] ?? /https?:\/\/\S+/.exec(text)?.[0] ?? "")?.href;
}
