import { Marked } from "marked";

/** More than any teaser needs. Markdown parsers slow down badly on long, odd input. */
const ENOUGH = 12_000;
const MORE = /<!--\s*(?:more|truncate|excerpt|summary)\s*-->|\{\/\*\s*(?:more|truncate)\s*\*\/\}/i;
const FENCED_CODE = /^ {0,3}(`{3,}(?!`)|~{3,}(?!~)).*\n[^]*?(?:^ {0,3}\1[`~]*[ \t]*$|(?![^]))/gm;
const CODE_SPAN = /(?<!`)(`{1,3})(?!`)[^\n]{1,500}?(?<!`)\1(?!`)/g;
const EXHIBIT = "\n\n<hr>\n\n";
/** Stands for a value that only the generator knows. The sentence around it is left out. */
const UNKNOWN = "\ufffc";

const markdown = new Marked({ gfm: true, async: false });

/** The HTML of the text above the post's "more" mark, if it has one outside its code. */
export function excerptHtml(body: string, separator: string | undefined, title: string): string | undefined {
  const blank = (code: string): string => " ".repeat(code.length);
  const start = body.trimStart().slice(0, 10 * ENOUGH);
  const prose = start.replace(FENCED_CODE, blank).replace(CODE_SPAN, (code) => "x".repeat(code.length));
  const own = separator ? prose.indexOf(separator) : -1;
  const end = own >= 0 ? own : prose.search(MORE);
  return end < 0 ? undefined : markdownHtml(start.slice(0, end), title);
}

/** Renders Markdown, less all that only its own generator understands. */
export function markdownHtml(source: string, title = ""): string {
  const spans: string[] = [];
  const text = source
    .slice(0, 10 * ENOUGH)
    .replace(FENCED_CODE, EXHIBIT)
    .slice(0, ENOUGH)
    .replace(/\{%-?\s*(?:end)?raw\s*-?%\}/g, "")
    .replace(CODE_SPAN, (code) => `\ufff9${spans.push(code) - 1}\ufffb`);
  const plain = withoutExtensions(withoutTemplates(text, title))
    // In a link's address the value is never shown.
    .replace(/\]\([^()\n]*\ufffc[^()\n]*\)/g, "](#)")
    .replace(/^( {0,3}\[[^\]\n]+\]:).*\ufffc.*$/gm, "$1 #")
    .replace(/<[a-z][^<>]*>/gi, (tag) => tag.replaceAll(UNKNOWN, ""))
    .replace(/^[ \t\ufffc]+$/gm, "")
    .replace(/(?:.+\n?)+/g, withoutUnknownSentences)
    // Jekyll and Hugo set these as dashes.
    .replace(/(?<=\p{L}) ?---(?= ?\p{L})|(?<=\p{L}) --(?= \p{L})/gu, (dash) =>
      dash.replace("---", "—").replace("--", "–"),
    )
    // A reference link's definition usually stands below the mark.
    .replace(/(!?)\[([^[\]\n]+)\]\[[^[\]\n]*\]/g, (link, mark: string, label: string, at: number, all: string) =>
      /\w/.test(all.charAt(at - 1)) ? link : `${mark}[${label}](#)`,
    )
    .replace(/\ufff9(\d+)\ufffb/g, (_, index: string) => spans[Number(index)] ?? "");
  try {
    return markdown.parse(plain) as string;
  } catch (error) {
    // Quotes or lists nested past the stack hold no teaser.
    if (error instanceof RangeError) return "";
    throw error;
  }
}

function withoutUnknownSentences(paragraph: string): string {
  if (!paragraph.includes(UNKNOWN)) return paragraph;
  const sentences = paragraph.split(/(?<=[.!?])\s+/).filter((sentence) => !sentence.includes(UNKNOWN));
  return `${sentences.join(" ").trimEnd()}\n`;
}

/** Liquid, Nunjucks, Hugo's shortcodes and MDX. */
function withoutTemplates(text: string, title: string): string {
  return text
    .replace(/\{%-?\s*(comment|capture)\b[^]*?\{%-?\s*end\1\s*-?%\}|\{\/\*[^]*?\*\/\}|\{#\s[^]*?\s#\}/g, "")
    .replace(/\{%-?\s*(highlight|for|if|unless)\b[^]*?\{%-?\s*end\1\s*-?%\}/g, (block, tag) =>
      tag === "highlight" ? EXHIBIT : block.includes("\n") ? "" : UNKNOWN,
    )
    .replace(/^\{\{[<%]\s*([\w-]+)[^]*?\{\{[<%]\s*\/\1\s*[>%]\}\}/gm, EXHIBIT)
    .replace(/\{\{<\s*(\w*note)\b[^]*?\{\{<\s*\/\1\s*>\}\}/g, "")
    .replace(/\{\{[<%]\s*(?:(?:rel)?ref|param)\b[^]*?[>%]\}\}|\{%-?\s*(?:post_url|link)\b.*?%\}/g, UNKNOWN)
    .replace(/\{\{[<%][^]*?[>%]\}\}|\{%[^]*?%\}/g, "")
    .replace(/\{\{-?\s*(?:page\.)?title\s*-?\}\}/g, () => title || UNKNOWN)
    .replace(/\{\{[^]*?\}\}/g, UNKNOWN)
    .replace(/^(?:import\s.*["'];?|export\s+(?:const|let|default)\s.*)$/gm, "");
}

/** What kramdown, Python-Markdown and others add to Markdown. */
function withoutExtensions(text: string): string {
  return text
    .replace(/^[*-] .*\n\{:\s*toc\}|^\[\[?_?toc_?\]?\]$/gim, "")
    .replace(/\{:[^{}\n]*\}|(?<=[)\]*]|^#.*)\{ ?(?:[.#][a-z]|[a-z-]+=)[^{}\n]*\}/gim, "")
    .replace(/^(?:!!!|\?\?\?\+?|===) .*(?:\n+(?: {4}|\t).*)*/gm, "")
    .replace(/^(:{3,}|\/{3,}) ?\w[^]*?^\1$|^> ?\[!\w+\].*(?:\n>.*)*/gm, "")
    .replace(/^\$\$[^]*?\$\$$/gm, EXHIBIT)
    .replace(/^\[\^[^\]\n]+\]:.*(?:\n+(?: {4}|\t).*)*|^\*\[[^\]\n]+\]:.*/gm, "")
    .replace(/\[\^[^\]\s]+\]|\^\[[^\]\n]+\]|:(?:material|fontawesome|octicons|simple)-[\w-]+:/g, "")
    .replace(/(?<!\w)\[\[(?:[^[\]|\n]+\|)?([^[\]\n]+)\]\]/g, "$1");
}
