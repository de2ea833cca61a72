import styles from "temml/dist/Temml-Local.css";
import fontBytes from "temml/dist/Temml.woff2";
import { type Asset, asset } from "../assets.ts";

// Without a math font, brackets and roots do not stretch, and Temml names none of those that Linux has.
// A wide formula scrolls, and does not widen the page.
const ADDITIONS = `math { font-family: "Cambria Math", "STIX Two Math", STIXTwoMath-Regular, "Latin Modern Math",
  "Noto Sans Math", NotoSansMath-Regular, "DejaVu Math TeX Gyre", math }
math.tml-display { box-sizing: border-box; margin: .5em 0; padding: .3em 0; overflow: auto hidden }`;

const font = asset("math.woff2", Buffer.from(fontBytes));
// A theme's own counters on the body must win over the one for equations.
const adapted = styles.replaceAll("Temml.woff2", font.name).replace(/^body \{/m, ":where(body) {");
const text = `/* From Temml, by Ron Kok, under the MIT licence. */\n${adapted}\n${ADDITIONS}\n`;

/** Browsers need Temml's styles for lines, boxes and accents. Its small font has script capitals and primes. */
export const MATH_SHEET: Asset = asset("math.css", Buffer.from(text), font);
