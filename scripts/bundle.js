// Builds dist/, and the files made from the settings tables. With --check it changes nothing, and fails if what is committed is stale.
import { build } from "esbuild";
import { existsSync } from "node:fs";
import { generatedFiles } from "./lib/generated.js";
import { buildElement } from "./lib/element-build.js";
import { licenceFile } from "./lib/licences.js";
import { syncFiles } from "./lib/sync-files.js";

/**
 * The Actions toolkit imports an HTTP client and more for calls that we never make.
 * Marking its imports as free of side effects lets them be dropped.
 */
const dropUnusedToolkit = {
  name: "drop-unused-toolkit",
  setup(builder) {
    builder.onResolve({ filter: /./ }, async ({ path, importer, kind, resolveDir, pluginData }) => {
      if (pluginData || !importer.includes("@actions")) return undefined;
      return { ...(await builder.resolve(path, { kind, resolveDir, pluginData: true })), sideEffects: false };
    });
  },
};

const common = { bundle: true, minify: true, format: "esm", outdir: "dist", legalComments: "none", metafile: true };

const forNode = {
  ...common,
  entryPoints: Object.fromEntries(
    Object.entries({ action: "src/action.ts", cli: "src/cli/main.ts", prerender: "src/prerender-action.ts" }).filter(
      ([, path]) => existsSync(path),
    ),
  ),
  platform: "node",
  target: "node20",
  // Each entry loads only the parts that a run uses.
  splitting: true,
  chunkNames: "parts/[name]-[hash]",
  banner: { js: 'import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);' },
  plugins: [dropUnusedToolkit],
  // Temml's style sheet and font, which the prerender step adds to a site.
  loader: { ".css": "text", ".woff2": "base64" },
};

const builds = await Promise.all([forNode].map((options) => build({ ...options, write: false })));
builds.push(await buildElement());
const files = new Map(builds.flatMap(({ outputFiles }) => outputFiles.map(({ path, text }) => [path, text])));
files.set("dist/LICENSES.txt", licenceFile(builds.map(({ metafile }) => metafile)));
for (const [path, text] of await generatedFiles()) files.set(path, text);
syncFiles(files, { ownedFolder: "dist", check: process.argv.includes("--check") });
