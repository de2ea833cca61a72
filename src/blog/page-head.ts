import { Parser } from "htmlparser2";
import { MAX_DEPTH } from "./limits.ts";

type Attributes = Readonly<Record<string, string | undefined>>;

export interface Head {
  readonly title: string;
  readonly language?: string;
  readonly base?: string;
  readonly links: readonly Attributes[];
  readonly metas: readonly Attributes[];
}

/** What a page says about itself. Tags that have slipped into the body count too, as they do in a browser. */
export function readHead(html: string): Head {
  const links: Attributes[] = [];
  const metas: Attributes[] = [];
  const head = { title: "", language: undefined as string | undefined, base: undefined as string | undefined };
  const open: string[] = [];
  const parser = new Parser({
    onopentag(name, attributes) {
      if (open.push(name) > MAX_DEPTH) parser.pause();
      if (name === "link") links.push(attributes);
      if (name === "meta") metas.push(attributes);
      if (name === "base") head.base ??= attributes.href;
      if (name === "html") head.language ??= attributes.lang ?? attributes["xml:lang"];
    },
    onclosetag: () => open.pop(),
    ontext(text) {
      if (open.at(-1) === "title" && !open.includes("svg")) head.title += text;
    },
  });
  parser.end(html);
  return { ...head, links, metas };
}
