// Builds the three entries for Node. CommonJS, which loads in a fraction of the time of ES modules: so no top-level await.
import { build } from "esbuild";
import { buildAction } from "./action-build.js";
import { LEAN_PLUGINS } from "./lean-plugins.js";

const ENTRIES = { cli: "src/cli/main.ts", prerender: "src/prerender-action.ts" };
/** One function, imported by code that every run loads, and called only with `include` or `exclude`. */
const ON_FIRST_CALL = "picomatch/posix.js";
/** Each gets a file in dist/lib, which the entries share and a run loads only if it needs it. */
const LIBRARIES = [
  ON_FIRST_CALL,
  "entities/decode",
  "gray-matter",
  "htmlparser2",
  "marked",
  "masto",
  "rss-parser",
  "smol-toml",
  "temml",
  "ws",
  "yaml",
];

const fileOf = (library) => library.replace("/", "-").replace(/\.js$/, "");

const COMMON = {
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  supported: { "dynamic-import": false },
  outdir: "dist",
  legalComments: "none",
  metafile: true,
  write: false,
};

/** `folder` is the way to dist/lib from the files that are built. */
const fromLibFolder = (folder) => ({
  name: "from-lib-folder",
  setup(builder) {
    builder.onResolve({ filter: /./ }, ({ path, importer, namespace }) => {
      if (!LIBRARIES.includes(path) || importer.includes("node_modules")) return undefined;
      if (path === ON_FIRST_CALL && namespace !== "lazy") return { path, namespace: "lazy" };
      return { path: `${folder}/${fileOf(path)}.js`, external: true };
    });
    builder.onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => ({
      contents: `export default (...values) => require("${path}")(...values);`,
    }));
  },
});

const asLibraryEntry = {
  name: "as-library-entry",
  setup(builder) {
    builder.onResolve({ filter: /./ }, ({ path, kind }) =>
      kind === "entry-point" ? { path, namespace: "library" } : undefined,
    );
    builder.onLoad({ filter: /./, namespace: "library" }, ({ path }) => ({
      contents: `module.exports = require("${path}");`,
      resolveDir: ".",
    }));
  },
};

export function buildForNode() {
  return Promise.all([
    buildAction({ ...COMMON, plugins: [fromLibFolder("../lib"), ...LEAN_PLUGINS] }),
    build({
      ...COMMON,
      entryPoints: ENTRIES,
      plugins: [fromLibFolder("./lib"), ...LEAN_PLUGINS],
      // Temml's style sheet and font, which the prerender step adds to a site.
      loader: { ".css": "text", ".woff2": "base64" },
    }),
    build({
      ...COMMON,
      entryPoints: LIBRARIES.map((library) => ({ in: library, out: `lib/${fileOf(library)}` })),
      plugins: [asLibraryEntry, ...LEAN_PLUGINS],
    }),
  ]);
}
