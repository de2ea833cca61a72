// HTML as a row of blocks of plain text.
import { Parser } from "htmlparser2";
import { BODY_READ, MAX_DEPTH } from "../blog/limits.ts";
import { tidy } from "../blog/markup.ts";
import { type Attributes, isBlock, type Role, roleOf } from "./elements.ts";

export interface Block {
  /** `exhibit` is what prose may lead up to but a toot cannot show: code, a table, a picture. */
  readonly kind: "paragraph" | "item" | "quote" | "heading" | "exhibit" | "more";
  readonly text: string;
  /** The text of the link that the block ends with. */
  readonly finalLink?: string;
  /** What is set as code in it. */
  readonly code?: string;
  /** How many letters and digits come before it, those that are left out included. */
  readonly offset: number;
}

export interface PostText {
  readonly blocks: readonly Block[];
  /** All letters and digits, as a generator that only strips the tags would keep them. */
  readonly letters: string;
  readonly isTooDeep: boolean;
}

/** PostText stops after this much prose, in which each tag counts as a letter. */
const ENOUGH_TEXT = 12_000;

const LINE_BREAK = "\uffff";

export function isProse({ kind }: Block): boolean {
  return kind === "paragraph" || kind === "item" || kind === "quote";
}

export function lettersOf(text: string): string {
  return text.replace(/[^\p{L}\p{N}]+/gu, "").toLowerCase();
}

export function readBlocks(html: string): PostText {
  const reader = new BlockReader();
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        reader.open(name, attributes);
        if (reader.isDone) parser.pause();
      },
      onclosetag: (name) => reader.close(name),
      ontext: (text) => reader.write(text),
      oncomment: (comment) => /^\s*more\s*$/i.test(comment) && reader.mark("more"),
    },
    { recognizeSelfClosing: true },
  );
  const start = html.slice(0, BODY_READ).replace(/\r\n?/g, "\n").replaceAll(LINE_BREAK, "");
  // Without paragraph tags, blank lines make the paragraphs.
  parser.end(/<(?:p|div|br|pre)\b/i.test(start) ? start : start.replace(/\n[ \t]*\n/g, "<br><br>"));
  reader.endBlock();
  return reader;
}

class BlockReader implements PostText {
  readonly blocks: Block[] = [];
  letters = "";
  isTooDeep = false;
  readonly #open: { readonly name: string; readonly role?: Role; readonly start: number }[] = [];
  #text = "";
  #code = "";
  #offset = 0;
  #total = 0;
  #link?: { readonly text: string; readonly end: number };
  /** Whether a picture came just before, and whether all text since is emphasised: together, a caption. */
  #followsPicture = false;
  #isAllEmphasis = true;

  get isDone(): boolean {
    return this.isTooDeep || this.#total > ENOUGH_TEXT;
  }

  open(name: string, attributes: Attributes): void {
    this.#total += 1;
    const role = this.#isHidden() ? undefined : roleOf(name, attributes);
    if (isBlock(name) && !this.#isHidden()) this.endBlock();
    if (role === "emoji") this.#text += attributes.alt ?? "";
    if (role === "more") this.mark("more");
    if (role === "exhibit" && (isBlock(name) || /(?:^|[\uffff:：])$/.test(this.#text.trimEnd().slice(-1))))
      this.mark("exhibit");
    if (name === "img" && role === "exhibit") this.#followsPicture = this.#text.trim() === "";
    if (name === "br" && !this.#isHidden()) this.#text += LINE_BREAK;
    if (name === "q") this.write("“");
    this.isTooDeep ||= this.#open.push({ name, role, start: this.#text.length }) > MAX_DEPTH;
  }

  close(name: string): void {
    if (name === "q") this.write("”");
    if (isBlock(name) && !this.#isHidden()) this.endBlock();
    const start = this.#open.pop()?.start ?? 0;
    if (this.#isHidden()) return;
    const inner = name === "a" || name === "sup" ? this.#text.slice(start) : "";
    if (name === "a") this.#link = { text: tidy(inner), end: this.#text.trimEnd().length };
    // "10<sup>3</sup>" is not 103.
    if (name === "sup" && /^\d+$/.test(inner)) {
      this.#text = this.#text.slice(0, start) + inner.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(Number(digit)));
    }
    if (name === "sup" && /^\[\w{1,3}\]$/.test(inner)) this.#text = this.#text.slice(0, start);
  }

  write(text: string): void {
    if (this.isDone) return;
    if (this.#text.trim() === "") this.#offset = this.letters.length;
    if (this.letters.length < ENOUGH_TEXT) this.letters += lettersOf(text.slice(0, 2 * ENOUGH_TEXT));
    if (this.#isHidden()) return;
    const kept = text.replace(/\s+/g, " ").slice(0, ENOUGH_TEXT);
    if (kept.trim() && !this.#isIn(/^(?:em|i|small|sub|center)$/)) this.#isAllEmphasis = false;
    if (this.#isIn(/^(?:code|kbd|samp|tt)$/)) this.#code += kept;
    this.#text += kept;
    this.#total += kept.length;
  }

  mark(kind: "more" | "exhibit"): void {
    this.endBlock();
    if (this.blocks.at(-1)?.kind !== kind) this.blocks.push({ kind, text: "", offset: this.letters.length });
  }

  endBlock(): void {
    const isCaption = this.#followsPicture && this.#isAllEmphasis;
    const endsInLink = this.#link && !/[\p{L}\p{N}]/u.test(this.#text.slice(this.#link.end));
    const paragraphs = this.#text
      .split(/\uffff\s*\uffff/)
      .map((paragraph) => paragraph.split(LINE_BREAK).map(tidy).filter(Boolean).join("\n"))
      .filter(Boolean);
    for (const [index, text] of isCaption ? [] : paragraphs.entries()) {
      const finalLink = endsInLink && index === paragraphs.length - 1 ? this.#link?.text : undefined;
      this.blocks.push({ kind: this.#kind(), text, finalLink, code: this.#code, offset: this.#offset });
      this.#offset += lettersOf(text).length;
    }
    if (paragraphs.length > 0) this.#followsPicture = false;
    this.#text = this.#code = "";
    this.#link = undefined;
    this.#isAllEmphasis = true;
  }

  #kind(): Block["kind"] {
    if (this.#isIn(/^h[1-6]$/)) return "heading";
    if (this.#isIn(/^blockquote$/)) return "quote";
    return this.#isIn(/^li$/) ? "item" : "paragraph";
  }

  #isIn(names: RegExp): boolean {
    return this.#open.some(({ name }) => names.test(name));
  }

  #isHidden(): boolean {
    return this.#open.some(({ role }) => role === "exhibit" || role === "noise");
  }
}
