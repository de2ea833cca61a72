// The text of an element as the feed has it, CDATA and all, and how to read it.
import { decodeXml, escapeHtml } from "../markup.ts";

const CDATA = "<![CDATA[";

function mapParts(raw: string, outside: (text: string) => string, inside: (text: string) => string): string {
  let result = "";
  let at = 0;
  for (let start = raw.indexOf(CDATA); start >= 0; start = raw.indexOf(CDATA, at)) {
    const close = raw.indexOf("]]>", start);
    const end = close < 0 ? raw.length : close;
    result += outside(raw.slice(at, start)) + inside(raw.slice(start + CDATA.length, end));
    at = end + 3;
  }
  return result + outside(raw.slice(at));
}

/** What the element's characters stand for: the HTML of `type="html"` and of RSS. */
export function unescaped(raw: string): string {
  if (!raw.includes("<")) return decodeXml(raw).trim();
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
