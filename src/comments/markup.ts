// Markup as data. Text and attribute values stay strings until the very end, so nothing can be mistaken for HTML.

export interface Tag {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly Markup[];
}

export type Markup = string | Tag;

/** Turns a server's HTML into markup, which is not yet to be trusted. The browser and Node each bring their own. */
export type ParseHtml = (html: string) => Markup[];

type Child = Markup | readonly Markup[] | false | undefined;

/** Attributes that are `undefined`, and children that are empty or `false`, are left out. */
export function tag(name: string, attributes: Record<string, string | undefined>, ...children: Child[]): Tag {
  const given: Record<string, string> = {};
  for (const key in attributes) if (attributes[key] !== undefined) given[key] = attributes[key];
  return { name, attributes: given, children: ([] as Child[]).concat(...children).filter(Boolean) as Markup[] };
}

/** A tag with one of our class names. */
export function part(name: string, className: string, ...children: Child[]): Tag {
  return tag(name, { class: `tootback-${className}` }, ...children);
}

/** A link to an address that a server gave. With no address, only its text. */
export function link(href: string | undefined, className: string, ...children: Child[]): Tag {
  const attributes = { class: className ? `tootback-${className}` : undefined };
  return href
    ? tag("a", { ...attributes, href, rel: "nofollow ugc noopener" }, ...children)
    : tag("span", attributes, ...children);
}

/** The element acts on a click by `action`. */
export function button(action: string, label: string, className: string, url?: string): Tag {
  return tag(
    "button",
    { class: `tootback-${className}`, type: "button", "data-action": action, "data-url": url },
    label,
  );
}

export function textOf(nodes: readonly Markup[]): string {
  return nodes.map((node) => (typeof node === "string" ? node : textOf(node.children))).join("");
}
