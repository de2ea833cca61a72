// The text of an element as the feed has it, CDATA and all, and how to find its end and read it.
import { decodeXml, escapeHtml } from "../markup.ts";

const CDATA = "<![CDATA[";

export interface Extent {
  /** Where the end tag starts, and where it ends. */
  readonly end: number;
  readonly next: number;
  /** How deep the elements inside go. */
  readonly depth: number;
}

// HTML that is pasted in unescaped need not close these.
const NEVER_NESTED =
  /^(?:br|hr|img|p|li|dt|dd|tr|td|th|input|meta|link|source|track|col|area|wbr|embed|param|option)$/i;
const TAG_START = /<(\/?)([a-z_][\w.:-]*)(?:\s[^<>]*?)??(\/?)>/iy;

/** Finds the end of the element `name`, whose content starts at `start`. */
export function extentOf(xml: string, start: number, name: string): Extent | undefined {
  let [depth, deepest, namesakes] = [0, 0, 0];
  for (let at = xml.indexOf("<", start); at >= 0; at = xml.indexOf("<", at + 1)) {
    const closer = xml.startsWith(CDATA, at) ? "]]>" : xml.startsWith("<!--", at) ? "-->" : undefined;
    if (closer) {
      at = xml.indexOf(closer, at);
      if (at < 0) return undefined;
      continue;
    }
    TAG_START.lastIndex = at;
    const [, isEnd, tag = "", isEmpty] = TAG_START.exec(xml) ?? [];
    if (tag === "" || isEmpty) continue;
    if (tag === name && isEnd && namesakes === 0) return { end: at, next: TAG_START.lastIndex, depth: deepest };
    // Running on into the next entry would lose that one unnoticed.
    if (isEnd && (tag === "item" || tag === "entry") && depth === 0) return undefined;
    if (tag === name) namesakes += isEnd ? -1 : 1;
    if (!NEVER_NESTED.test(tag)) depth = Math.max(0, depth + (isEnd ? -1 : 1));
    deepest = Math.max(deepest, depth);
  }
  return undefined;
}

function mapParts(raw: string, outside: (text: string) => string, inside: (text: string) => string): string {
  let result = "";
  let at = 0;
  for (let start = raw.indexOf(CDATA); start >= 0; start = raw.indexOf(CDATA, at)) {
    const end = raw.indexOf("]]>", start);
    if (end < 0) break;
    result += outside(raw.slice(at, start)) + inside(raw.slice(start + CDATA.length, end));
    at = end + 3;
  }
  return result + outside(raw.slice(at));
}

/** What the element's characters stand for: the HTML of `type="html"` and of RSS. */
export function unescaped(raw: string): string {
  // With elements of its own, the text is markup already.
  const hasElements = /<\/[a-z]/i.test(mapParts(raw, String, () => ""));
  return mapParts(raw, hasElements ? String : decodeXml, String).trim();
}

/** The element's content as HTML that shows the same: for `type="text"` and `type="xhtml"`. */
export function asWritten(raw: string, type: "text" | "xhtml"): string {
  const outside = (text: string): string =>
    type === "text" ? text.replaceAll("<", "&lt;") : text.replace(/<(\/?)[\w.-]+:(?=[a-z])/gi, "<$1");
  return mapParts(raw, outside, escapeHtml).trim();
}
