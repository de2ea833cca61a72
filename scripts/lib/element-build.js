// Builds dist/comments.js. Every reader of a blog loads it, so it has a budget of 25 kB, gzipped.
import { build, transform } from "esbuild";
import { readFile } from "node:fs/promises";
import { minify } from "terser";

/** Changes a library's source as it is read. Fails if an update of the library leaves a pattern without a match. */
function trimmed(filter, replacements) {
  const trim = (source, [pattern, replacement]) => {
    if (source.search(pattern) < 0) throw new Error(`${String(pattern)} is no longer in ${String(filter)}.`);
    return source.replace(pattern, replacement);
  };
  const load = async ({ path }) => ({ contents: replacements.reduce(trim, await readFile(path, "utf8")) });
  return { name: "trimmed", setup: (builder) => builder.onLoad({ filter }, load) };
}

const leanDomPurify = trimmed(/purify\.es\.mjs$/, [
  // A helper that its compiler left behind, and nothing calls.
  [/^AsyncGenerator\.prototype\[[^]*?^\};$/m, ""],
  // All the HTML, SVG and MathML that it allows by default. We always give it a list of our own,
  // and an empty allow-list can only refuse more.
  [/^const ((?:html|svg|mathMl)(?:\$1)?|svgFilters|xml) = freeze\(\[[^\]]*\]\)/gm, "const $1 = freeze([])"],
]);

// The element only reads rows. The rest of d3-dsv would bring "new Function" into the page.
const onlyReadingRows = trimmed(/d3-dsv\.mjs$/, [
  [/return \{\s+parse: parse,[^}]*\}/, "return { parseRows }"],
  [/^var csv = [^]*/m, "export { dsv as dsvFormat };"],
]);

const minifiedStyles = {
  name: "minified-styles",
  setup(builder) {
    builder.onLoad({ filter: /comments[/\\]styles\.ts$/ }, async ({ path }) => {
      const [before, css, after] = (await readFile(path, "utf8")).split("`");
      const { code } = await transform(css, { loader: "css", minify: true });
      return { contents: before + JSON.stringify(code) + after, loader: "ts" };
    });
  },
};

// Fields that only our own code reads, and never by a computed name, so they can be shortened.
const OWN_FIELDS =
  `parentId createdAt authorName mayHaveMore isPublicOnly showsPictures hasScripts parseHtml voice isEdited
isSensitive isLoading attachments unclearLines statusId statusUrl postUrl postedAt extraColumns skipDamaged gistId drawn
offer voters warning preview handle depth comments problem`.split(/\s/);

/** Resolves like esbuild's `build`. Terser's second pass saves another kilobyte. */
export async function buildElement() {
  const { outputFiles, metafile } = await build({
    entryPoints: { comments: "src/comments/element/main.ts" },
    outdir: "dist",
    bundle: true,
    format: "esm",
    platform: "browser",
    target: "es2023",
    minify: true,
    mangleProps: new RegExp(`^(?:${OWN_FIELDS.join("|")})$`),
    legalComments: "none",
    plugins: [leanDomPurify, onlyReadingRows, minifiedStyles],
    metafile: true,
    write: false,
  });
  const [{ path, text }] = outputFiles;
  const preamble =
    "/*! tootback (MIT) with DOMPurify (Cure53, Apache-2.0 or MPL-2.0) and d3-dsv (Mike Bostock, ISC) */";
  const { code } = await minify(text, { module: true, ecma: 2022, compress: { passes: 3 }, format: { preamble } });
  return { outputFiles: [{ path, text: `${code}\n` }], metafile };
}
