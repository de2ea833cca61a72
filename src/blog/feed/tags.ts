// Finds the tags of an XML text. It jumps from one to the next, so long bodies cost next to nothing.

export interface Tag {
  /** As written, prefix and all. */
  readonly name: string;
  readonly attributes: string;
  readonly isEnd: boolean;
  readonly isEmpty: boolean;
  readonly start: number;
  readonly end: number;
}

const TAG =
  /<(\/?)([A-Za-z_][\w.:-]*)(?=[\s/>])([^<>"']*(?:(?<==\s{0,9})(?:"[^"]{0,9999}"|'[^']{0,9999}')[^<>"']*){0,99})>/y;
const SKIPPED = [
  ["<![CDATA[", "]]>"],
  ["<!--", "-->"],
  ["<?", ">"],
] as const;

export class Tags {
  readonly #xml: string;
  readonly #onStep: () => void;

  /** `onStep` is called for every "<" that is looked at, and may throw to bound the work. */
  constructor(xml: string, onStep: () => void) {
    this.#xml = xml;
    this.#onStep = onStep;
  }

  /** The first tag from a position on, outside comments and CDATA. A "<" that starts no tag is text. */
  from(position: number): Tag | undefined {
    const xml = this.#xml;
    for (let start = xml.indexOf("<", position); start >= 0; start = xml.indexOf("<", start + 1)) {
      this.#onStep();
      TAG.lastIndex = start;
      const found = TAG.exec(xml);
      if (found) {
        const rest = found[3] ?? "";
        const isEmpty = rest.endsWith("/");
        const attributes = isEmpty ? rest.slice(0, -1) : rest;
        return { name: found[2] ?? "", attributes, isEnd: found[1] === "/", isEmpty, start, end: TAG.lastIndex };
      }
      const closer = SKIPPED.find((marks) => xml.startsWith(marks[0], start))?.[1];
      if (closer) start = xml.indexOf(closer, start);
      if (start < 0) break;
    }
    return undefined;
  }
}
