// Builds dist/comments.js, which runs in readers' browsers.
import { build } from "esbuild";

export function buildElement() {
  return build({
    entryPoints: { comments: "src/comments/element/main.ts" },
    outdir: "dist",
    bundle: true,
    format: "esm",
    platform: "browser",
    target: "es2023",
    minify: true,
    // A module script is always read as UTF-8, so the translations need no escapes.
    charset: "utf8",
    legalComments: "none",
    banner: {
      js: "/*! tootback (MIT) with DOMPurify (Cure53, Apache-2.0 or MPL-2.0) and d3-dsv (Mike Bostock, ISC) */",
    },
    metafile: true,
    write: false,
  });
}
