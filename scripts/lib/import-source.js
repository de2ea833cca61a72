import { build } from "esbuild";
import { mkdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** Imports TypeScript from src/ into a plain script. `exports` is code such as `export * from "./src/x.ts"`. */
export async function importSource(exports) {
  mkdirSync(".cache", { recursive: true });
  const outfile = resolve(`.cache/source-${process.pid}-${performance.now()}.js`);
  const options = { bundle: true, platform: "node", format: "esm", packages: "external", outfile };
  await build({ ...options, stdin: { contents: exports, resolveDir: "." } });
  try {
    return await import(pathToFileURL(outfile).href);
  } finally {
    rmSync(outfile);
  }
}
