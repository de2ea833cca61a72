// The little that reading a feed needs to know of HTML, without the cost of loading a parser.
import { decodeWindows1252 } from "../runtime/text.ts";

export type EntityDecoder = (text: string) => string;

const ENTITY = /&(?:#(\d{1,8})|#x([\da-f]{1,6})|([a-z][a-z\d]{1,31}));/gi;
const XML_ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));
// What generators make of quotes, dashes and dots.
const COMMON_ENTITIES = new Map([
  ...XML_ENTITIES,
  ...Object.entries({ nbsp: "\u00a0", lsquo: "‘", rsquo: "’", ldquo: "“", rdquo: "”" }),
  ...Object.entries({ ndash: "–", mdash: "—", hellip: "…" }),
]);

function decodeWith(names: ReadonlyMap<string, string>, text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(ENTITY, (entity, decimal?: string, hex?: string, name?: string) =>
    name ? (names.get(name) ?? entity) : characterOf(decimal ? Number(decimal) : Number(`0x${hex}`)),
  );
}

function characterOf(code: number): string {
  // Browsers read these numbers as Windows-1252, and feeds rely on it.
  if (code >= 0x80 && code < 0xa0) return decodeWindows1252(Uint8Array.of(code));
  return code === 0 || code > 0x10ffff ? "" : String.fromCodePoint(code);
}

/** Leaves HTML's own entities and bare ampersands as they are. */
export function decodeXml(text: string): string {
  return decodeWith(XML_ENTITIES, text);
}

/** A decoder for these texts. It loads HTML's whole table of names only if one of them needs it. */
export async function entityDecoderFor(texts: readonly string[]): Promise<EntityDecoder> {
  const names = new Map(COMMON_ENTITIES);
  const wanted = new Set<string>();
  for (const text of texts) {
    if (!text.includes("&")) continue;
    for (const [, name = ""] of text.matchAll(/&(?:amp;)*([a-z][a-z\d]{1,31});/gi)) {
      if (!names.has(name)) wanted.add(name);
    }
  }
  if (wanted.size > 0) {
    const { decodeHTMLStrict } = await import("entities/decode");
    for (const name of wanted) names.set(name, decodeHTMLStrict(`&${name};`));
  }
  return (text) => decodeWith(names, text);
}

export function escapeHtml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** One line, with nothing that a server would refuse or a reader could not see. */
export function tidy(text: string): string {
  if (/^[!-~]+(?: [!-~]+)*$/.test(text.length < 500 ? text : "")) return text;
  return text
    .replace(/[\u00ad\u200b\ufeff\ufffd-\uffff\u202a-\u202e\p{Cs}]|[^\P{Cc}\s]/gu, "")
    .replace(/\s+/g, " ")
    .trim()
    .normalize();
}
