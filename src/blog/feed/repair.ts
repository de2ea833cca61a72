// One pass over a feed before rss-parser sees it. It mends what feed readers forgive and rss-parser does not,
// holds the feed to the limits, and lifts out the text, which the XML parser would take a character at a time.
import { UserError } from "../../runtime/errors.ts";
import { MAX_DEPTH, MAX_MARKS, MAX_POSTS } from "../limits.ts";
import { withoutDoctype } from "./doctype.ts";
import { cutOff, notAFeed, overLimit, tooDeep, tooManyPosts } from "./entry.ts";
import { Names } from "./names.ts";
import { type Tag, Tags } from "./tags.ts";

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
const FIELDS = words(`title dc:title link atom:link feedburner:origlink guid id generator language dc:language
  pubdate published issued created updated modified dc:date dc:created dc:issued dc:modified atom:published atom:updated
  description summary dc:description atom:summary content content:encoded atom:content
  category dc:subject atom:category name atom:name dc:creator
  enclosure media:thumbnail media:description media:title itunes:image`);
/** HTML that is pasted in unescaped need not close these. */
const NEVER_NESTED = words(
  "br hr img p li dt dd tr td th input meta link source track col area wbr embed param option",
);
/** Of one entry. The rest, which can only be more tags or more media, is passed over. */
const MAX_FIELDS = 500;

interface Open {
  readonly tag: Tag;
  readonly name: string;
  /** Whether its children are read. */
  readonly isRead: boolean;
  /** What closes it in the output. Empty for an element that is not passed on. */
  readonly endTag: string;
}

export function repair(source: string, feedName: string): Repaired {
  return new Repair(withoutDoctype(source, feedName), feedName).run();
}

class Repair {
  readonly #xml: string;
  readonly #feedName: string;
  readonly #tags: Tags;
  readonly #names = new Names();
  readonly #lifted: Lifted[] = [];
  readonly #open: Open[] = [];
  #output = "";
  #entries = 0;
  #fields = 0;

  constructor(xml: string, feedName: string) {
    this.#xml = xml;
    this.#feedName = feedName;
    let steps = 0;
    this.#tags = new Tags(xml, () => {
      if (++steps > MAX_MARKS) throw overLimit(feedName, "has more than a million tags");
    });
  }

  run(): Repaired {
    for (let tag = this.#tags.from(0); tag;) {
      const next = tag.isEnd ? this.#close(tag) : this.#enter(tag);
      // Whatever a host appends after the feed is not ours.
      if (this.#open.length === 0 && this.#output !== "") return { xml: this.#output, lifted: this.#lifted };
      tag = this.#tags.from(next);
    }
    const hasBegun = this.#open.length > 0 || this.#xml.trimStart().startsWith("<");
    throw hasBegun ? cutOff(this.#feedName) : notAFeed(this.#feedName, "neither XML nor JSON");
  }

  /** Returns the position to go on from, as the other steps do. */
  #enter(tag: Tag): number {
    const parent = this.#open.at(-1);
    if (this.#open.length >= MAX_DEPTH) throw tooDeep(this.#feedName);
    if (tag.attributes.includes("xmlns:")) this.#names.declare(tag.attributes);
    const name = parent ? this.#names.of(tag.name) : this.#names.ofRoot(tag.name);
    if (!parent) {
      if (!ROOTS.has(name)) throw notAFeed(this.#feedName, describeRoot(name));
      return this.#passOn(tag, name, name.replace(":rdf", ":RDF"));
    }
    if (ENTRIES.has(name)) return this.#enterEntry(tag, name);
    if (name === "channel" && this.#open.length === 1) return this.#passOn(tag, name, name);
    if (parent.isRead && FIELDS.has(name)) return this.#liftField(tag, name);

    const isRead = parent.isRead && WRAPPERS.has(name);
    if (isRead)
      this.#addField(tag, name, /^[^<]*(?:<!\[CDATA\[.*?\]\]>)?/s.exec(this.#xml.slice(tag.end, tag.end + 500))?.[0]);
    if (!tag.isEmpty) this.#open.push({ tag, name, isRead, endTag: "" });
    return tag.end;
  }

  #enterEntry(tag: Tag, name: string): number {
    // An element that was left open must not hide the entries after it.
    while (this.#open.at(-1)?.endTag === "") this.#open.pop();
    if (ENTRIES.has(this.#open.at(-1)?.name ?? "")) throw this.#broken(tag, `an <${tag.name}> inside another`);
    if (++this.#entries > MAX_POSTS) throw tooManyPosts(this.#feedName);
    return this.#passOn(tag, name, this.#open[0]?.name === "feed" ? "entry" : "item");
  }

  #passOn(tag: Tag, name: string, as: string): number {
    const index = this.#lifted.push({ name, attributes: tag.attributes, content: "" }) - 1;
    this.#output += `<${as} n="${index}"${tag.isEmpty ? "/" : ""}>`;
    this.#fields = 0;
    if (!tag.isEmpty) this.#open.push({ tag, name, isRead: true, endTag: `</${as}>` });
    return tag.end;
  }

  #close(tag: Tag): number {
    const index = this.#open.findLastIndex((element) => element.tag.name === tag.name || element.endTag !== "");
    const element = this.#open[index];
    if (element?.tag.name === tag.name) {
      this.#output += element.endTag;
      this.#open.length = index;
    } else if (element && this.#isStructure(tag)) {
      throw this.#broken(tag, `</${tag.name}> where </${element.tag.name}> is due`);
    }
    return tag.end;
  }

  #liftField(tag: Tag, name: string): number {
    const end = tag.isEmpty ? undefined : this.#endOf(tag);
    this.#addField(tag, name, end && this.#xml.slice(tag.end, end.start));
    return (end ?? tag).end;
  }

  #addField({ attributes }: Tag, name: string, content = ""): void {
    if (++this.#fields <= MAX_FIELDS) this.#output += `<f>${this.#lifted.push({ name, attributes, content }) - 1}</f>`;
  }

  /** The end tag of a field, whose content may be markup, well-formed or not. */
  #endOf(field: Tag): Tag | undefined {
    let [depth, namesakes] = [0, 0];
    for (let tag = this.#tags.from(field.end); tag; tag = this.#tags.from(tag.end)) {
      if (tag.isEnd && tag.name === field.name && namesakes === 0) return tag;
      // <link href="…"> is often left open, as in HTML.
      if (/\s(?:href|url|term)\s*=/.test(field.attributes)) return undefined;
      // Running on into the next entry would lose that one unnoticed.
      if (tag.isEnd && this.#open.some((element) => element.endTag && element.tag.name === tag.name)) {
        throw this.#broken(field, `a <${field.name}> that is never closed`);
      }
      const step = tag.isEmpty ? 0 : tag.isEnd ? -1 : 1;
      // Only XHTML has a <summary> in a <summary>. In "The <title> tag", it is a word.
      if (tag.name === field.name && depth > 0) namesakes += step;
      if (!NEVER_NESTED.has(tag.name.toLowerCase())) depth = Math.max(0, depth + step);
      if (this.#open.length + 1 + depth > MAX_DEPTH) throw tooDeep(this.#feedName);
    }
    throw cutOff(this.#feedName);
  }

  #isStructure(tag: Tag): boolean {
    const name = this.#names.of(tag.name);
    return ENTRIES.has(name) || ROOTS.has(name) || name === "channel";
  }

  #broken(tag: Tag, what: string): UserError {
    let line = 1;
    for (let at = this.#xml.indexOf("\n"); at >= 0 && at < tag.start; at = this.#xml.indexOf("\n", at + 1)) line++;
    return new UserError(
      `${this.#feedName} is not well-formed XML: line ${line} has ${what}.`,
      "correct the feed's template or that post. Text in a feed must be escaped, or wrapped in CDATA.",
    );
  }
}

function describeRoot(name: string): string {
  if (name === "urlset" || name === "sitemapindex") return "a sitemap";
  return /^(?:html|head|body|meta|title|script|div|p|h1)$/.test(name) ? "a web page" : `XML that starts with <${name}>`;
}
