import type { Markup } from "../comments/markup.ts";

const VOID_TAGS = new Set(["br", "img", "link"]);
const ESCAPES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\0": "" };
// oxlint-disable-next-line no-control-regex -- a NUL would make tools take the page for a binary file
const SPECIAL = /[&<>"\0]/g;

export function escapeHtml(text: string): string {
  return text.search(SPECIAL) < 0 ? text : text.replace(SPECIAL, (character) => ESCAPES[character] ?? "");
}

export function toHtml(nodes: readonly Markup[]): string {
  let html = "";
  for (const node of nodes) {
    if (typeof node === "string") {
      html += escapeHtml(node);
      continue;
    }
    html += `<${node.name}`;
    for (const name in node.attributes) html += ` ${name}="${escapeHtml(node.attributes[name] ?? "")}"`;
    html += VOID_TAGS.has(node.name) ? ">" : `>${toHtml(node.children)}</${node.name}>`;
  }
  return html;
}
