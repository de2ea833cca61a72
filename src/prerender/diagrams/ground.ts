// A diagram's colours are fixed when it is drawn, so it brings a background on which they can be read.
import { type Colord, colord, extend } from "colord";
import contrast from "colord/plugins/a11y";
import names from "colord/plugins/names";
import type { Drawing } from "./renderer.ts";

extend([contrast, names]);

const [LIGHT, DARK] = ["#fff", "#1f2020"];
/** WCAG's least contrast for lines and large text. */
const ENOUGH = 3;

/** Where each Mermaid keeps the colours that it draws on the bare background, the most telling first. */
const INK = [
  // From 13 on, in variables on the root.
  ...["signalTextColor", "lineColor", "textColor", "titleColor"].map(
    (name) => new RegExp(`:var\\(--mermaid-${name},([^;"]*)\\)[;"]`),
  ),
  // Before that, in a style sheet.
  /\.messageText\{fill:([^;}]+)/,
  /\.(?:flowchart-link|relation|transition|relationshipLine)\{stroke:([^;}]+)/,
  /<style>#[\w-]+\{[^}]*\bfill:([^;}]+)/,
];

/** CSS for the background, and for text that names no colour of its own. */
export function groundStyle({ svg, theme, background }: Drawing): string {
  const usual = /dark/.test(theme ?? "") ? [DARK, LIGHT] : [LIGHT, DARK];
  const own = colord(background ?? "");
  const choices = [...(own.isValid() && own.alpha() === 1 ? [own.toHex()] : []), ...usual];
  const ink = inkOf(svg);
  const ground = choices.find((choice) => !ink || ink.contrast(choice) >= ENOUGH) ?? LIGHT;
  return `background:${ground};color:${colord(ground).isDark() ? "#ccc" : "#333"}`;
}

function inkOf(svg: string): Colord | undefined {
  return INK.map((pattern) => colord(resolved(pattern.exec(svg)?.[1] ?? "", svg))).find((colour) => colour.isValid());
}

/** Follows a value such as `var(--_l)` through the root's variables, of which one may stand for another. */
function resolved(value: string, svg: string, steps = 10): string {
  const name = /^var\((--[\w-]+)\)$/.exec(value)?.[1];
  if (!name || steps === 0) return value.trim();
  return resolved(new RegExp(`${name}:var\\([\\w-]+,([^;"]*)\\)[;"]`).exec(svg)?.[1] ?? "", svg, steps - 1);
}
