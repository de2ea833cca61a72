// What each element of a post means for its prose.

export type Attributes = Readonly<Record<string, string | undefined>>;
/** An `exhibit` interrupts the prose, and `noise` is left out without a trace. */
export type Role = "exhibit" | "noise" | "emoji" | "more";

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const BLOCKS = words(`p div section article main header footer aside nav address center blockquote pre figure
  figcaption ul ol li dl dt dd table tr h1 h2 h3 h4 h5 h6 hr details form`);
const EXHIBITS = words("pre table figure img picture video audio iframe object embed canvas details form hr");
const NOISE = words(`script style noscript template head title svg nav aside footer figcaption button select textarea
  del s strike rt rp annotation annotation-xml`);

const EXHIBIT_CLASSES = words("mermaid gist twitter-tweet mastodon-embed wp-caption gallery katex-display codehilite");
const NOISE_CLASSES = words(`footnote footnotes footnote-ref footnote-reference footnote-backref reversefootnote
  sidenote marginnote sidenote-number margin-toggle toc table-of-contents headerlink anchor header-anchor heading-anchor
  caption image-caption wp-caption-text sr-only visually-hidden screen-reader-text more-link read-more
  medium-feed-link feedflare admonition markdown-alert`);

export function isBlock(name: string): boolean {
  return BLOCKS.has(name);
}

export function roleOf(name: string, attributes: Attributes): Role | undefined {
  const { id = "", href = "", rel = "", role = "", style = "", alt = "" } = attributes;
  const classes = attributes.class?.toLowerCase().split(/\s+/) ?? [];
  if (name === "img" && /^(?=.*\p{Extended_Pictographic})[^\p{L}\s]{1,16}$/u.test(alt)) return "emoji";
  // WordPress leaves an anchor where <!--more--> stood.
  if (/^more(?:-\d+)?$/.test(id) && (name === "span" || name === "a")) return "more";
  const isFootnoteMark = id.startsWith("fnref") || /#(?:fn|footnote)[-:_\d]/.test(href) || rel === "footnote";
  const isHidden = "hidden" in attributes || attributes["aria-hidden"] === "true" || /display:\s*none/.test(style);
  const isApparatus = /^(?:markdown-toc|toc|TableOfContents)$/.test(id) || /^doc-(?:noteref|endnotes|toc)$/.test(role);
  if (NOISE.has(name) || isFootnoteMark || isHidden || isApparatus) return "noise";
  if (classes.some((one) => NOISE_CLASSES.has(one))) return "noise";
  if (EXHIBITS.has(name) || classes.some((one) => EXHIBIT_CLASSES.has(one))) return "exhibit";
  return undefined;
}
