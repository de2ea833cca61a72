// One pass over a feed before rss-parser sees it. It mends what feed readers forgive and rss-parser does not,
// holds the feed to the limits, and lifts out the text, which the XML parser would take a character at a time.
import { UserError } from "../../runtime/errors.ts";
import { MAX_DEPTH, MAX_POSTS } from "../limits.ts";
import { withoutDoctype } from "./doctype.ts";
import { cutOff, notAFeed, tooManyPosts } from "./entry.ts";
import { extentOf } from "./lifted.ts";
import { Names } from "./names.ts";

/** An element as the feed has it: nothing in it is unescaped yet. */
export interface Lifted {
  readonly name: string;
  readonly attributes: string;
  readonly content: string;
}

export interface Repaired {
  /** Well-formed. Each `<f>` holds the index of a field in `lifted`, and each `n` attribute that of its own tag. */
  readonly xml: string;
  readonly lifted: readonly Lifted[];
}

const words = (list: string): Set<string> => new Set(list.split(/\s+/));
const ROOTS = words("rss feed rdf:rdf");
const ENTRIES = words("item entry");
/** The fields of these count as their parent's. */
const WRAPPERS = words("author atom:author media:group media:content");
const FIELDS = words(`title dc:title link atom:link feedburner:origlink guid id language dc:language
  pubdate published issued created updated modified dc:date dc:created dc:issued dc:modified atom:published atom:updated
  description summary dc:description atom:summary content content:encoded atom:content
  category dc:subject atom:category name atom:name dc:creator
  enclosure media:thumbnail media:description media:title itunes:image`);
/** Never read, but they may hold HTML that is not well-formed. */
const PROSE = words("subtitle rights copyright itunes:summary itunes:subtitle");
const MAX_FIELDS = 1_000_000;

const TAG = /<(\/?)([a-z_][\w.:-]*)((?:\s(?:"[^"]{0,9999}"|'[^']{0,9999}'|[^<>"'/]|\/(?!>)){0,9999})?)(\/?)>/iy;
const SKIPPED = [
  ["<!--", "-->"],
  ["<![CDATA[", "]]>"],
  ["<?", ">"],
] as const;

interface Open {
  readonly written: string;
  readonly name: string;
  /** Whether its children are read. */
  readonly isRead: boolean;
  readonly endTag: string;
}

export function repair(source: string, feedName: string): Repaired {
  const xml = withoutDoctype(source, feedName);
  const names = new Names();
  const lifted: Lifted[] = [];
  const open: Open[] = [];
  let output = "";
  let entries = 0;

  const broken = (at: number, what: string): UserError =>
    new UserError(
      `${feedName} is not well-formed XML: line ${lineAt(xml, at)} has ${what}.`,
      "correct the feed's template or that post. Text in a feed must be escaped, or wrapped in CDATA.",
    );
  const lift = (name: string, attributes: string, content = ""): number => {
    if (lifted.length >= MAX_FIELDS) throw overLimit(feedName, "has more than a million elements");
    return lifted.push({ name, attributes, content }) - 1;
  };

  for (let at = xml.indexOf("<"); at >= 0; at = xml.indexOf("<", at)) {
    TAG.lastIndex = at;
    const tag = TAG.exec(xml);
    if (!tag) {
      const start = at;
      const closer = SKIPPED.find(([opener]) => xml.startsWith(opener, start))?.[1];
      at = closer ? xml.indexOf(closer, at) : at + 1;
      if (at < 0) break;
      continue;
    }
    const [, isEnd, written = "", attributes = "", isEmpty] = tag;
    const parent = open.at(-1);
    at = TAG.lastIndex;

    if (isEnd) {
      // Elements that are never read may be left open, as <br> is.
      const index = open.findLastIndex((element) => element.written === written || element.endTag !== "");
      const element = open[index];
      if (element?.written !== written) {
        if (!element || !/^(?:item|entry|channel|rss|feed|rdf:rdf)$/.test(names.of(written))) continue;
        throw broken(at, `</${written}> where </${element.written}> is due`);
      }
      output += element.endTag;
      open.length = index;
      if (index === 0) return { xml: output, lifted };
      continue;
    }

    if (attributes.includes("xmlns:")) names.declare(attributes);
    const name = parent ? names.of(written) : names.ofRoot(written);
    if (!parent && !ROOTS.has(name)) throw notAFeed(feedName, describeRoot(name));
    if (open.length >= MAX_DEPTH) throw tooDeep(feedName);
    const isEntry = ENTRIES.has(name) && parent !== undefined;

    if (!parent || isEntry || (name === "channel" && open.length === 1)) {
      const outer = isEntry ? open.find((element) => ENTRIES.has(element.name)) : undefined;
      if (outer) throw broken(at, `<${written}> inside another <${outer.written}>`);
      // An unknown element that was left open must not hide the entries after it.
      while (isEntry && open.at(-1)?.endTag === "") open.pop();
      if (isEntry && ++entries > MAX_POSTS) throw tooManyPosts(feedName);
      const tagName = isEntry ? (open[0]?.name === "feed" ? "entry" : "item") : name.replace(":rdf", ":RDF");
      output += `<${tagName} n="${lift(name, attributes)}"${isEmpty}>`;
      if (isEmpty && !parent) return { xml: output, lifted };
      if (!isEmpty) open.push({ written, name, isRead: true, endTag: `</${tagName}>` });
    } else if (parent.isRead && (FIELDS.has(name) || PROSE.has(name))) {
      const extent = isEmpty ? { end: at, next: at, depth: 0 } : extentOf(xml, at, written);
      // <link href="…"> is often left open, as in HTML.
      if (!extent && !/\s(?:href|url|term)\s*=/.test(attributes)) {
        if (!xml.includes(`</${open[0]?.written}`, at)) break;
        throw broken(at, `a <${written}> that is never closed`);
      }
      if (open.length + 1 + (extent?.depth ?? 0) > MAX_DEPTH) throw tooDeep(feedName);
      if (FIELDS.has(name)) output += `<f>${lift(name, attributes, xml.slice(at, extent?.end ?? at))}</f>`;
      at = extent?.next ?? at;
    } else {
      const isRead = parent.isRead && WRAPPERS.has(name);
      if (isRead)
        output += `<f>${lift(name, attributes, /^[^<]*(?:<!\[CDATA\[.*?\]\]>)?/s.exec(xml.slice(at, at + 500))?.[0])}</f>`;
      if (!isEmpty) open.push({ written, name, isRead, endTag: "" });
    }
  }
  throw open.length > 0 || /^\s*<\?xml/.test(xml) ? cutOff(feedName) : notAFeed(feedName, "neither XML nor JSON");
}

function describeRoot(name: string): string {
  if (name === "urlset" || name === "sitemapindex") return "a sitemap";
  return /^(?:html|head|body|meta|title|script|div|p|h1)$/.test(name) ? "a web page" : `XML that starts with <${name}>`;
}

function overLimit(feedName: string, what: string): UserError {
  return new UserError(`${feedName} ${what}, the limit.`, "correct the feed's template, or the post that does this.");
}

function tooDeep(feedName: string): UserError {
  return overLimit(feedName, `has markup nested more than ${MAX_DEPTH} deep`);
}

function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < position; at = text.indexOf("\n", at + 1)) line++;
  return line;
}
