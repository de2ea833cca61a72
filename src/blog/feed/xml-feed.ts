import Parser from "rss-parser";
import { entityDecoderFor, tidy } from "../markup.ts";
import type { PostImage } from "../post.ts";
import { type Entry, type FeedDocument, notAFeed } from "./entry.ts";
import { Field, Fields, MAX_LABEL } from "./fields.ts";
import { repair } from "./repair.ts";

interface Node {
  readonly f?: readonly string[];
  readonly $?: { readonly n: string };
}

// Raw nodes: rss-parser's own reading of links, dates and bodies loses or refuses too much.
const RAW = ["f", "$"].map((name) => [name, name, { keepArray: true }]);
const BODY = /^(?:(?:dc:)?description|(?:atom:)?(?:summary|content)|content:encoded)$/;
const DATES = `pubdate published atom:published dc:date issued dc:issued created dc:created
  updated atom:updated modified dc:modified`.split(/\s+/);

/** Reads RSS 0.9x, 1.0 and 2.0, and Atom. */
export async function readXmlFeed(source: string, name: string): Promise<FeedDocument> {
  const { xml, lifted } = repair(source, name);
  if (!/^<feed|<channel/.test(xml)) throw notAFeed(name, "XML with no <channel>");
  const parser = new Parser<Node, Node>({ defaultRSS: 2, customFields: { feed: RAW as never, item: RAW as never } });
  const feed = await parser.parseString(withEntriesInPlace(xml));

  const decode = await entityDecoderFor(
    lifted.map((field) => field.attributes + (BODY.test(field.name) ? "" : field.content.slice(0, MAX_LABEL))),
  );
  const fieldAt = (index: string): Field[] => {
    const field = lifted[Number(index)];
    return field ? [new Field(field, decode)] : [];
  };
  const fieldsOf = (node: Node): Fields => new Fields((node.f ?? []).flatMap(fieldAt));
  const tags = [...new Set(["0", feed.$?.n ?? "0"])].flatMap(fieldAt);
  const bases = tags.flatMap((tag) => tag.attribute("xml:base") ?? []);
  const fields = fieldsOf(feed);
  return {
    title: fields.label("title", "dc:title"),
    generator: fields.label("generator"),
    siteLink: pageLinks(fields).map(addressOf)[0],
    selfLink: linksOf(fields, "self").map(addressOf)[0],
    bases,
    author: authorOf(fields),
    language: fields.label("language", "dc:language") ?? tags.map(languageOf).findLast(Boolean),
    entries: feed.items.map((item) => entryOf(fieldsOf(item), fieldAt(item.$?.n ?? "")[0], bases)),
  };
}

/** rss-parser looks for items in the first channel of RSS 2.0, and beside the channel in RSS 1.0. Feeds mix these up. */
function withEntriesInPlace(xml: string): string {
  if (xml.startsWith("<feed")) return xml;
  const channel = /<channel[^/>]*/.exec(xml)?.[0] ?? "<channel";
  return `<rss>${channel}>${xml.replace(/<\/?(?:rss|rdf:RDF|channel)[^>]*>/g, "")}</channel></rss>`;
}

function entryOf(fields: Fields, tag: Field | undefined, outerBases: readonly string[]): Entry {
  const [link, ...otherLinks] = pageLinks(fields);
  const guid = fields.all("guid", "id")[0];
  const id = guid?.value() || tag?.attribute("rdf:about");
  const isPermalink =
    guid?.name === "guid" && (guid.attribute("isPermaLink") ?? guid.attribute("isPermalink")) !== "false";
  const body = fields.all("content", "summary")[0];
  const ownBase = tag?.attribute("xml:base");
  const permalinks = [
    ...[...otherLinks, ...linksOf(fields, "related")].map(addressOf),
    isPermalink && /^(?:https?:)?\//i.test(id ?? "") ? id : undefined,
    // WordPress and jekyll-feed give the post's page as the base of its content.
    body?.attribute("xml:base"),
    /^https?:/i.test(id ?? "") ? id : undefined,
  ];
  return {
    id,
    link: fields.first(["feedburner:origlink"], addressOf) ?? (link && addressOf(link)),
    permalinks: permalinks.filter((address) => address !== undefined),
    bases: [...outerBases, ownBase, link?.attribute("xml:base")].filter((base) => base !== undefined),
    title: fields.label("title", "dc:title") ?? "",
    dates: fields
      .all(...DATES)
      .sort((a, b) => DATES.indexOf(a.name) - DATES.indexOf(b.name))
      .map((date) => date.value()),
    tags: fields.all("category", "dc:subject", "atom:category").flatMap(tagOf),
    author: authorOf(fields),
    language: fields.label("dc:language", "language") ?? languageOf(tag) ?? languageOf(body),
    image: imageOf(fields),
    summaryHtml: () => fields.html("description", "summary", "atom:summary", "dc:description"),
    contentHtml: () => fields.html("content:encoded", "content", "atom:content"),
  };
}

function addressOf(link: Field): string | undefined {
  return link.attribute("href") ?? (link.value() || undefined);
}

function linksOf(fields: Fields, rel: string): Field[] {
  return fields
    .all("link", "atom:link")
    .filter(
      (link) => (link.attribute("rel")?.toLowerCase().split("/").at(-1) ?? "alternate") === rel && addressOf(link),
    );
}

/** Web pages before other forms of the post, and the post itself before its translations. */
function pageLinks(fields: Fields): Field[] {
  const rank = (link: Field): number =>
    (/html/i.test(link.attribute("type") ?? "html") ? 0 : 4) +
    (link.name === "link" ? 0 : 2) +
    (link.attribute("hreflang") ? 1 : 0);
  return linksOf(fields, "alternate").sort((a, b) => rank(a) - rank(b));
}

function languageOf(field: Field | undefined): string | undefined {
  return field?.attribute("xml:lang");
}

function tagOf(category: Field): string[] {
  // Blogger files every post under a category that says it is one.
  if (category.attribute("scheme")?.endsWith("#kind")) return [];
  return [tidy(category.attribute("label") ?? category.attribute("term") ?? category.label())];
}

/** RSS gives an author as `address (Name)`. A bare e-mail address is not for a toot. */
function authorOf(fields: Fields): string | undefined {
  const author = fields.label("name", "atom:name", "dc:creator", "author");
  return author?.replace(/^\S+@\S+\.\w+(?: \((.*)\))?$/, "$1") || undefined;
}

function imageOf(fields: Fields): PostImage | undefined {
  const isImage = (field: Field): boolean => {
    const kind = field.attribute("medium") ?? field.attribute("type");
    return kind ? /^image/i.test(kind) : /\.(?:jpe?g|png|gif|webp|avif)(?:\?|$)/i.test(locate(field) ?? "");
  };
  const locate = (field: Field): string | undefined => field.attribute("url") ?? field.attribute("href");
  const image = [
    ...[...fields.all("enclosure", "media:content"), ...linksOf(fields, "enclosure")].filter(isImage),
    ...fields.all("media:thumbnail", "itunes:image"),
    // WordPress lists the author's portrait among a post's media.
  ].find((field) => !/^$|gravatar\.com\/avatar/.test(locate(field) ?? ""));
  const url = image && locate(image);
  return url ? { url, alt: fields.label("media:description", "media:title") ?? image.attribute("title") } : undefined;
}
