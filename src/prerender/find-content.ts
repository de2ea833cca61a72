// Finds a page's formulas and diagrams, and the exact bytes that each takes up.
import { decodeHTML } from "entities/decode";
import { Parser } from "htmlparser2";
import { ELEMENT_NAME } from "../comments/options.ts";
import { findElements } from "./comments/find-elements.ts";
import { type Formula, formulasIn, wholeFormula } from "./math/delimiters.ts";
import type { Page, Range } from "./page.ts";

export interface Diagram extends Range {
  readonly source: string;
  /** The block's own id, which links may point at. */
  readonly id?: string;
}

interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly classes: readonly string[];
  readonly start: number;
  readonly contentStart: number;
  /** Nothing in it is for us. */
  readonly isSealed: boolean;
  /** Its text is not prose. */
  readonly isVerbatim: boolean;
  isDiagram: boolean;
}

const SEALED = new Set([
  ELEMENT_NAME,
  ..."svg math template textarea title style select option xmp iframe noembed noframes plaintext".split(" "),
]);
const VERBATIM = new Set(["pre", "code", "kbd", "samp", "tt", "script"]);
const VERBATIM_CLASSES = new Set(["tex2jax_ignore", "mathjax_ignore", "MathJax_Preview", "katex", "mermaid"]);

export function findContent(page: Page): { formulas: Formula[]; diagrams: Diagram[] } {
  const html = withoutComments(page);
  const formulas: Formula[] = [];
  const diagrams: Diagram[] = [];
  const open: Element[] = [];
  const text = (piece: string): string => decodeHTML(page.decode(piece));
  /** Text with nothing but line breaks in it: a formula never crosses another tag. */
  let run: { start: number; end: number } | undefined;
  let preview: Range | undefined;
  let tagStart = 0;

  const endRun = (): void => {
    if (!run) return;
    const piece = html.slice(run.start, run.end);
    const parent = open.at(-1);
    const isAllOfParent = run.start === parent?.contentStart && html.startsWith(`</${parent.name}`, run.end);
    const isOneFormula = isAllOfParent && parent.classes.includes("arithmatex");
    const found = isOneFormula ? wholeFormula(piece, parent.name === "div") : formulasIn(piece);
    for (const { start, end, tex, isDisplay } of found) {
      formulas.push({
        start: run.start + start,
        end: run.start + end,
        tex: text(tex.replace(/<br\b[^>]*>/gi, "\n")),
        isDisplay,
      });
    }
    run = undefined;
  };

  const close = (element: Element): void => {
    const { name, attributes, classes, contentStart } = element;
    const range = { start: element.start, end: html.indexOf(">", parser.endIndex) + 1 };
    const inner = (): string => html.slice(contentStart, html.lastIndexOf("</", range.end - 1));
    if (classes.includes("MathJax_Preview")) preview = range;
    if (name === "script" && /^math\/tex\b/i.test(attributes.type ?? "")) {
      // The preview holds the same TeX as text, and would stay beside the formula.
      const start = preview && !html.slice(preview.end, range.start).trim() ? preview.start : range.start;
      const tex = page.decode(inner()).replace(/^\s*%?\s*<!\[CDATA\[|%?\s*\]\]>\s*$/g, "");
      formulas.push({ start, end: range.end, tex, isDisplay: /mode\s*=\s*display/i.test(attributes.type ?? "") });
    }
    if (element.isDiagram && !open.some((outer) => outer.isDiagram) && !/<svg\b/i.test(inner())) {
      diagrams.push({ ...range, source: text(diagramSource(inner())), id: attributes.id && text(attributes.id) });
    }
  };

  const parser: Parser = new Parser(
    {
      // The parser's own startIndex is too early after an end tag with a space in it.
      onopentagname: (name) => (tagStart = parser.endIndex - name.length - 1),
      onopentag(name, attributes) {
        if (name !== "br") endRun();
        const parent = open.at(-1);
        const classes = attributes.class?.split(/\s+/) ?? [];
        const isMermaid = classes.includes("mermaid") || classes.includes("language-mermaid");
        if (isMermaid && name === "code" && parent?.name === "pre") parent.isDiagram = true;
        open.push({
          name,
          attributes,
          classes,
          start: tagStart,
          contentStart: parser.endIndex + 1,
          isSealed: !!parent?.isSealed || SEALED.has(name),
          isVerbatim:
            !!parent?.isVerbatim ||
            VERBATIM.has(name) ||
            isMermaid ||
            classes.some((each) => VERBATIM_CLASSES.has(each)),
          isDiagram: isMermaid && (name === "pre" || name === "div"),
        });
      },
      onclosetag(name, isImplied) {
        if (name !== "br") endRun();
        const element = open.pop();
        // With no end tag of its own, nobody can say where the block was meant to end.
        if (element && !element.isSealed && !isImplied) close(element);
      },
      ontext(piece) {
        const parent = open.at(-1);
        if (parent?.isSealed || parent?.isVerbatim) return;
        const [start, end] = [parser.endIndex + 1 - piece.length, parser.endIndex + 1];
        // The parser passes over a stray end tag in silence.
        if (run && !/^(?:<br\b[^>]*>)*$/i.test(html.slice(run.end, start))) endRun();
        run = { start: run?.start ?? start, end };
      },
      oncomment: endRun,
      onend: endRun,
    },
    { decodeEntities: false },
  );
  parser.end(html);
  return { formulas, diagrams };
}

/** Readers wrote what is in a comment section, so it is blanked before anything is looked for. */
function withoutComments(page: Page): string {
  return findElements(page).reduce(
    (html, { content }) =>
      content ? html.slice(0, content.start).padEnd(content.end) + html.slice(content.end) : html,
    page.html,
  );
}

function diagramSource(inner: string): string {
  // Without a code element the source stands there raw, as Mermaid's own script reads it, with tags in its labels.
  if (!/^\s*(?:<(?:div|pre|span)\b[^>]*>(?:<\/span>)?\s*)*<code\b/i.test(inner)) return inner;
  const lineNumbers = /<td class="[^"]*gutter[^]*?<\/td>|<span class="ln">[^<]*/g;
  return inner
    .replace(lineNumbers, "")
    .replace(/<br\b[^>]*>/gi, "\n")
    .replace(/<\/?[a-z][^>]*>/gi, "");
}
