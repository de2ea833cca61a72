import { isUtf8 } from "node:buffer";
import { decodeWindows1252 } from "../runtime/text.ts";

const DECLARATION = /<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)|<meta\s[^>]*?charset\s*=\s*["']?([\w.:-]+)/i;

const UTF8_RUN = /((?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+)/;
const PIECE = 65_536;

/** Decodes a feed or a page: by its byte order mark, else the HTTP header, else its own declaration. */
export function decodeDocument(bytes: Buffer, contentType = ""): string {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);

  const inHeader = /charset\s*=\s*["']?([\w.:-]+)/i.exec(contentType)?.[1];
  const declared = DECLARATION.exec(bytes.toString("latin1", 0, 2048));
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const charsets = hasMark ? [] : [inHeader, declared?.[1] ?? declared?.[2]].flatMap(knownCharset);
  // Other charsets hardly ever make valid UTF-8 by chance, while labels are often wrong. This one has 7 bits.
  if (isUtf8(bytes) && charsets[0] !== "iso-2022-jp") return bytes.toString("utf8", hasMark ? 3 : 0);

  const charset = charsets.find((name) => !name.startsWith("utf-"));
  if (charset === undefined) return inPieces(bytes, decodeDamagedUtf8);
  return charset === "windows-1252" ? inPieces(bytes, decodeWindows1252) : new TextDecoder(charset).decode(bytes);
}

function utf16Order([first, second]: Buffer): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return undefined;
}

function knownCharset(label: string | undefined): string[] {
  if (label === undefined) return [];
  if (/^utf-?8$/i.test(label)) return ["utf-8"];
  try {
    // Node's decoder for gb2312 lacks the characters that browsers accept under that name.
    return [new TextDecoder(label).encoding.replace("gbk", "gb18030")];
  } catch {
    return [];
  }
}

/** A replacement over a whole large file would hold all its matches in memory at once. */
function inPieces(bytes: Buffer, decode: (piece: Buffer) => string): string {
  let text = "";
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = start + PIECE;
    while (end < start + PIECE + 3 && (bytes[end] ?? 0) >> 6 === 0b10) end++;
    text += decode(bytes.subarray(start, end));
  }
  return text;
}

/** Either Windows-1252 throughout, or UTF-8 with stray bytes that were pasted in from it. */
function decodeDamagedUtf8(bytes: Buffer): string {
  return bytes
    .toString("latin1")
    .split(UTF8_RUN)
    .map((run, index) => (index % 2 === 1 ? Buffer.from(run, "latin1").toString() : decodeStray(run)))
    .join("");
}

function decodeStray(run: string): string {
  return /[\x80-\x9f]/.test(run) ? decodeWindows1252(Buffer.from(run, "latin1")) : run;
}
