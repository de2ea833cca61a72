import { hasLink } from "./defuse.ts";

const PLACEHOLDERS = ["title", "teaser", "url", "hashtags", "content", "author", "blog", "date"] as const;
export type Placeholder = (typeof PLACEHOLDERS)[number];
export type Values = Readonly<Record<Placeholder, string>>;

const PLACEHOLDER = /(?<!\\)\{([a-z]+)\}/g;
const LOOKS_LIKE_PLACEHOLDER = /(?<![\\{])\{+ *[A-Za-z][\w.-]* *\}+/g;
/** Stands where a value is empty, until the words around it are tidied. No value can hold it. */
const GAP = "\uffff";

/** Whether the template has this placeholder. */
export function uses(template: string | undefined, name: Placeholder): boolean {
  return placeOf(template ?? "", name) >= 0;
}

export function placeOf(template: string, name: Placeholder): number {
  return template.search(new RegExp(`(?<!\\\\)\\{${name}\\}`));
}

/** What is wrong with the placeholders, in words that follow "but". */
export function placeholderMistake(template: string): string | undefined {
  const known = PLACEHOLDERS.map((name) => `{${name}}`);
  const unknown = template.match(LOOKS_LIKE_PLACEHOLDER)?.find((name) => !known.includes(name));
  return unknown && `${unknown} is not one of ${known.join(", ")}. For a plain brace, write \\{`;
}

export function templateMistake(template: string): string | undefined {
  const mistake = placeholderMistake(template);
  if (mistake) return mistake;
  if (!uses(template, "url")) return "it has no {url}, and a toot must link to its post";
  return hasLink(template.slice(0, placeOf(template, "url") + 1))
    ? "it has a link before {url}. The post's link must be the first: it gets the preview card, and the toot is known by it"
    : undefined;
}

export function warningMistake(template: string): string | undefined {
  return uses(template, "url")
    ? "a link does not work in a content warning. Remove {url}"
    : placeholderMistake(template);
}

/** The template's own words, or the value of the placeholder that it names. */
export interface Part {
  readonly name?: Placeholder;
  readonly text: string;
}

/** Fills in the values. An empty one takes along its brackets, its separator, and a label that has the line to itself. */
export function fill(template: string, values: Values): Part[] {
  return (
    template
      .replaceAll("\\n", "\n")
      .split("\n")
      .flatMap((line) => {
        const marked = line.replace(PLACEHOLDER, (whole, name: Placeholder) => (values[name] === "" ? GAP : whole));
        const closed = marked === line ? line : closeGaps(marked);
        return closed === "" && line !== "" ? [] : [closed.trimEnd()];
      })
      .join("\n")
      .replace(/\n{3,}/g, "\n\n")
      // Two values that touch could make a link or a mention between them.
      .replace(/(?<=\{[a-z]+\})(?=\{[a-z]+\})/g, " ")
      // The link must stand clear of whatever could be taken for a part of it.
      .replace(/(?<=[^\s(["'“‘<:：\\])\{url\}/g, " {url}")
      .replace(/(?<!\\)\{url\}(?![.,;:!?)\]"'>]*(?:\s|$))/g, "{url} ")
      .trim()
      .split(PLACEHOLDER)
      .map((piece, index) => {
        if (index % 2 === 0) return { text: piece.replaceAll("\\{", "{") };
        const name = PLACEHOLDERS.find((known) => known === piece);
        return { name, text: name ? values[name] : `{${piece}}` };
      })
  );
}

function closeGaps(line: string): string {
  const closed = line
    .replace(/["“„«'‘([] ?\uffff ?["”“»'’)\]]/g, GAP)
    .replace(/(?: +(?:[-–—|·]|by|on|in)|,) +\uffff/g, GAP)
    .replace(/^[ \uffff]*\uffff *[-–—|·:,]? */, "")
    .replace(/(?: *\uffff)+(?=[ .,:;!?]|$)/g, "")
    .replaceAll(GAP, "");
  return /^[^{#@]*[:：]$|^[^\p{L}\p{N}]*$/u.test(closed) ? "" : closed;
}
