import { BODY_READ } from "../limits.ts";
import { decodeXml, type EntityDecoder, tidy } from "../markup.ts";
import { asWritten, unescaped } from "./lifted.ts";
import type { Lifted } from "./repair.ts";

/** Of a title or a name. No toot could hold more. */
export const MAX_LABEL = 10_000;

const INLINE = "a|abbr|b|cite|code|del|em|i|ins|kbd|mark|q|s|samp|small|span|strong|sub|sup|tt|u|var";
const KNOWN_TAG = new RegExp(`</?(?:${INLINE}|div|p|h\\d|img|wbr|font)(?:\\s[^<>]*)?/?>`, "gi");
const PAIRED_TAG = new RegExp(`<(${INLINE})(?:\\s[^<>]*)?>([^<]+)</\\1>`, "gi");
const ATTRIBUTE = /(?<![\w.:-])([\w.:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))/g;

/** Text that may or may not be HTML: `<em>this</em>` is markup, but in "Use <div>" the tag is what the title is about. */
export function withoutPairedTags(text: string): string {
  return text.includes("</") ? text.replace(PAIRED_TAG, "$2").replace(PAIRED_TAG, "$2") : text;
}

/** One element of a feed, read only as far as it is asked. */
export class Field {
  readonly name: string;
  readonly #lifted: Lifted;
  readonly #decode: EntityDecoder;

  constructor(lifted: Lifted, decode: EntityDecoder) {
    this.name = lifted.name;
    this.#lifted = lifted;
    this.#decode = decode;
  }

  attribute(name: string): string | undefined {
    const { attributes } = this.#lifted;
    if (!attributes.includes(name)) return undefined;
    ATTRIBUTE.lastIndex = 0;
    for (let found; (found = ATTRIBUTE.exec(attributes));) {
      if (found[1] === name) return this.#decode(decodeXml(found[2] ?? found[3] ?? found[4] ?? "")).trim() || undefined;
    }
    return undefined;
  }

  /** An address, an id or a date. */
  value(): string {
    return this.#decode(unescaped(this.#lifted.content.slice(0, MAX_LABEL)));
  }

  /** A title, a name or a tag, as plain text. */
  label(): string {
    const content = this.#lifted.content.slice(0, MAX_LABEL);
    if (!/[<&]/.test(content)) return tidy(content);
    const type = this.#type();
    if (type === undefined) return tidy(this.#decode(withoutPairedTags(unescaped(content))));
    const html = type === "html" ? unescaped(content) : asWritten(content, type);
    return tidy(this.#decode(html.replace(/<br\s*\/?>/gi, " ").replace(KNOWN_TAG, "")));
  }

  /** A body. With no `type`, Atom's is text by the standard, but feeds that leave it out often mean HTML. */
  html(): string {
    const content = this.#lifted.content.slice(0, BODY_READ);
    const type = this.#type();
    if (type === "text" || type === "xhtml") return asWritten(content, type);
    if (type === undefined && this.attribute("type")) return "";
    const html = unescaped(content);
    const isAtom = /^(?:atom:)?(?:summary|content)$/.test(this.name);
    const isText = type === undefined && isAtom && !/<\/[a-z]|<(?:br|img)\b|&#?\w+;/i.test(html);
    return isText ? asWritten(content, "text") : html;
  }

  #type(): "text" | "html" | "xhtml" | undefined {
    const type = this.attribute("type")?.toLowerCase() ?? "";
    if (type.includes("xhtml")) return this.attribute("mode") === "escaped" ? "html" : "xhtml";
    if (type.includes("html")) return "html";
    return type.startsWith("text") ? "text" : undefined;
  }
}

/** The fields of a feed or of one entry. */
export class Fields {
  readonly #fields: readonly Field[];

  constructor(fields: readonly Field[]) {
    this.#fields = fields;
  }

  /** In the feed's order. */
  all(...names: string[]): Field[] {
    return this.#fields.filter((field) => names.includes(field.name));
  }

  /** The first thing that `read` finds, trying the names in their order. */
  first<Value>(names: readonly string[], read: (field: Field) => Value | undefined): Value | undefined {
    for (const name of names) {
      for (const field of this.#fields) {
        const value = field.name === name ? read(field) : undefined;
        if (value) return value;
      }
    }
    return undefined;
  }

  label(...names: string[]): string | undefined {
    return this.first(names, (field) => field.label());
  }

  html(...names: string[]): string {
    return this.first(names, (field) => field.html()) ?? "";
  }
}
