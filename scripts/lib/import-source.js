import { build } from "esbuild";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { NODE_OPTIONS } from "./node-build.js";

/** Imports TypeScript from src/ into a plain script. `exports` is code such as `export * from "./src/x.ts"`. */
export async function importSource(exports) {
  const outfile = resolve(`node_modules/.cache/source-${process.pid}-${performance.now()}.cjs`);
  const external = ["playwright-core", "puppeteer-core"];
  await build({ ...NODE_OPTIONS, external, outfile, stdin: { contents: exports, resolveDir: "." } });
  const source = createRequire(outfile)(outfile);
  rmSync(outfile);
  return source;
}
