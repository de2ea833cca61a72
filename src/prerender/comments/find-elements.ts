// Finds our elements in a page. Nearly every page of a blog has one, so this must cost little more than
// reading the file: a parser takes ten times as long as these patterns, which pass over all other tags in one go.
import { decodeHTMLAttribute } from "entities/decode";
import { COUNT_ELEMENT_NAME, ELEMENT_NAME } from "../../comments/options.ts";
import type { Page, Range } from "../page.ts";

export interface FoundElement {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  /** What stands between its tags. Missing if it has no end tag. */
  readonly content?: Range;
  readonly language: string;
  readonly isInParagraph: boolean;
}

// Their content is text, even where it looks like a tag.
const RAW_TEXT = "script|style|textarea|title|xmp|iframe|noembed|noframes";
const REST_OF_TAG = String.raw`[^>=]*(?:=\s*(?:"[^"]*"|'[^']*'|(?![\s"']))[^>=]*)*>`;
const WANTED = String.raw`(?:${RAW_TEXT}|html|\/?(?:${ELEMENT_NAME}|${COUNT_ELEMENT_NAME}))[\s/>]`;
const OTHER_MARKUP = new RegExp(
  String.raw`[^<]*(?:<(?!${WANTED})(?:\/?[a-z]${REST_OF_TAG}|(?![a-z!]))[^<]*){0,1000}`,
  "iy",
);
const WANTED_MARKUP = new RegExp(
  String.raw`<!--(?:-?>|[^]*?(?:--!?>|$))|<![^>]*>?|<(\/?[a-z][^\s/>]*(?![^\s/>]))(${REST_OF_TAG})`,
  "iy",
);
const IS_RAW_TEXT = new RegExp(`^(?:${RAW_TEXT})$`);
const ATTRIBUTE = /([^\s/>=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?/g;
const BLOCK =
  /<(\/?(?:p|div|main|article|section|aside|footer|header|nav|body|h[1-6r]|[uod]l|li|t[dh]|table|pre|blockquote|figure|details|form))[\s/>]/iy;

export function findElements(page: Page): FoundElement[] {
  const { html } = page;
  const found: FoundElement[] = [];
  // Comments, raw text and earlier sections: tags in them say nothing about the page around.
  const opaque: Range[] = [];
  let pageLanguage: string | undefined;
  let contentStart: number | undefined;
  let position = 0;
  for (let markup = nextWanted(html, 0); markup; markup = nextWanted(html, position)) {
    const { index, 1: spelledName = "", 2: restOfTag = "" } = markup;
    const name = spelledName.toLowerCase();
    position = index + markup[0].length;
    if (IS_RAW_TEXT.test(name)) position = endOfRawText(html, name, position);
    opaque.push({ start: index, end: position });

    if (name === "html") pageLanguage ??= attributesOf(restOfTag, page).get("lang");
    if (name === ELEMENT_NAME || name === COUNT_ELEMENT_NAME) {
      const attributes = attributesOf(restOfTag, page);
      const language = attributes.get("lang") ?? pageLanguage ?? "";
      found.push({
        name,
        attributes,
        language,
        isInParagraph: name === ELEMENT_NAME && isInParagraph(html, index, opaque),
      });
      contentStart = position;
    }
    const element = found.at(-1);
    if (element && name === `/${element.name}` && contentStart !== undefined) {
      const content = { start: contentStart, end: index };
      found.splice(-1, 1, { ...element, content });
      opaque.push(content);
      contentStart = undefined;
    }
  }
  return found;
}

function nextWanted(html: string, from: number): RegExpExecArray | null {
  for (let position = from; ; position = OTHER_MARKUP.lastIndex) {
    OTHER_MARKUP.lastIndex = position;
    OTHER_MARKUP.test(html);
    WANTED_MARKUP.lastIndex = OTHER_MARKUP.lastIndex;
    const markup = WANTED_MARKUP.exec(html);
    if (markup || OTHER_MARKUP.lastIndex === position) return markup;
  }
}

function endOfRawText(html: string, name: string, from: number): number {
  for (let at = html.indexOf("</", from); at >= 0; at = html.indexOf("</", at + 2)) {
    const end = at + 2 + name.length;
    if (html.slice(at + 2, end).toLowerCase() === name && /[\s/>]/.test(html.charAt(end))) return at;
  }
  return html.length;
}

function attributesOf(restOfTag: string, page: Page): Map<string, string> {
  const attributes = new Map<string, string>();
  for (const [, name = "", ...values] of page.decode(restOfTag).matchAll(ATTRIBUTE)) {
    const value = values.find((each) => each !== undefined) ?? "";
    if (!attributes.has(name.toLowerCase())) attributes.set(name.toLowerCase(), decodeHTMLAttribute(value));
  }
  return attributes;
}

function isInParagraph(html: string, position: number, opaque: readonly Range[]): boolean {
  for (let at = position; at > 0;) {
    at = html.lastIndexOf("<", at - 1);
    BLOCK.lastIndex = Math.max(0, at);
    const name = BLOCK.exec(html)?.[1];
    if (name && !opaque.some(({ start, end }) => at >= start && at < end)) return name.toLowerCase() === "p";
  }
  return false;
}
