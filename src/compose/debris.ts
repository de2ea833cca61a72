// What is in a post's text but not of its prose: a repeated title, a byline, a "Read more" tail, leftovers of templates.
import { type Block, isProse, lettersOf } from "./blocks.ts";

const READ_ON =
  "(?:read (?:more|on|the (?:rest|full|whole))|(?:continue|keep) reading|weiterlesen|mehr lesen|lire la suite|" +
  "(?:leer|leia|ler) m[aá]i?s|seguir leyendo|continua a leggere|lees (?:meer|verder)|читать дал\\p{L}+|続きを読む|阅读全文|閱讀全文)";
const TAIL_LINK = new RegExp(`^\\P{L}*(?:${READ_ON}.*|more|permalink|link|comments|)\\P{L}*$`, "iu");
const TAIL_WORDS = new RegExp(
  `(?<=^|[.!?…\\]。])\\s*[[(]?${READ_ON}(?:(?: [^.!?]{0,200})?[→»›]|[\\s.…>\\])]{0,5})$`,
  "iu",
);
const WORDPRESS_TAIL = /(?<=^|[.!?…\]]\s)The post .{1,300} (?:appeared first|first appeared) on .{1,100}$/;
const BYLINE =
  /^(?:By \p{Lu}\S* \p{Lu}|(?:Posted|Published|Written) (?:by|on|in) ).{0,60}\b(?:19|20)\d\d\b[^a-z]{0,12}$/u;

// MkDocs' feeds are rendered with none of the site's Markdown extensions, and others' with no templates.
const LEFTOVERS = new RegExp(
  [
    /\{%.{0,300}?%\}/, // Liquid
    /\{\{[<%].{0,300}?[>%]\}\}/, // Shortcodes
    /\{(?::| ?[.#][a-z]| ?[a-z-]+=)[^{}]{0,200}\}/, // Attribute lists
    /(?<=\S)\[\^[\w-]{1,30}\](?=[\s.,;:]|$)/, // Footnote marks
    /:(?:material|fontawesome|octicons)-[\w-]+:/, // Icons
    /^(?:\[TOC\]$|(?:!!!|\?\?\?\+?) [a-z]+(?: ".*"|$).*|```.*)/, // Blocks
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

export function withoutDebris(blocks: readonly Block[], title: string): Block[] {
  const result: Block[] = [];
  let hasProse = false;
  for (const block of blocks) {
    // In a post about templates, a tag that is set as code is part of the sentence.
    let text = withoutTail(block).replace(LEFTOVERS, (found) => (block.code?.includes(found) ? found : ""));
    if (!hasProse) text = withoutTitle(text, title);
    text = text
      .replace(/ {2,}/g, " ")
      // A footnote mark often stood between two full stops.
      .replace(/(?<=\w)\.\.(?= |$)/g, ".")
      .trim();
    const saysSomething = /[\p{L}\p{N}\p{Extended_Pictographic}]/u.test(text) && !BYLINE.test(text);
    if (block.text !== "" && !saysSomething) continue;
    result.push({ ...block, text });
    hasProse ||= isProse(block);
  }
  return result;
}

function withoutTail({ text, finalLink = "" }: Block): string {
  const before = text.slice(0, Math.max(0, text.lastIndexOf(finalLink)));
  // Within a sentence, as in "there is more", the link is part of the prose.
  const standsApart = /(?:^|[.!?…\]。\n])[\s[(]*$/.test(before.slice(-20));
  const isTail = finalLink !== "" && finalLink.length < 300 && TAIL_LINK.test(finalLink) && standsApart;
  return (isTail ? before.replace(/[[(]$/, "") : text).replace(WORDPRESS_TAIL, "").replace(TAIL_WORDS, "").trimEnd();
}

function withoutTitle(text: string, title: string): string {
  if (lettersOf(title) === "") return text;
  const [firstLine = "", ...otherLines] = text.split("\n");
  if (onlyRepeats(firstLine, title)) return otherLines.join("\n");
  if (!text.toLowerCase().startsWith(title.toLowerCase())) return text;
  // The title may also be the subject of the first sentence, and must then stay.
  const separator = /[.!?]$/.test(title) ? /^\s+/ : /^(?:[.!?:]\s+|\s+[-–—|]\s+)(?=\P{Ll})/u;
  const rest = text.slice(title.length);
  return separator.test(rest) ? rest.replace(separator, "") : text;
}

/** The title itself, or a long title with a word or two changed. */
function onlyRepeats(line: string, title: string): boolean {
  if (lettersOf(line) === lettersOf(title)) return true;
  const [words, titleWords] = [line, title].map((text) => text.split(" ").map(lettersOf)) as [string[], string[]];
  const shared = words.filter((word) => titleWords.includes(word)).length;
  return shared >= 6 && shared >= 0.7 * Math.max(words.length, titleWords.length);
}
