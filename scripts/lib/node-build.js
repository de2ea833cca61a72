// Builds each entry for Node as one file. A module behind import() is in it too, but runs only when it is needed.
import { build } from "esbuild";

/** These packages import undici and OAuth for calls that we never make. With this hint esbuild drops what is unused. */
const noSideEffects = {
  name: "no-side-effects",
  setup(builder) {
    builder.onResolve({ filter: /./ }, async ({ path, importer, kind, resolveDir, pluginData }) => {
      if (pluginData || !/node_modules[\\/](?:@actions|@?octokit)[\\/]/.test(importer)) return undefined;
      return { ...(await builder.resolve(path, { kind, resolveDir, pluginData: true })), sideEffects: false };
    });
  },
};

export const NODE_OPTIONS = {
  bundle: true,
  platform: "node",
  target: "node20",
  // CommonJS starts faster than ES modules. So the source has no top-level await, and no import.meta.
  format: "cjs",
  loader: { ".css": "text", ".woff2": "binary", ".wasm": "binary" },
};

export function buildForNode() {
  return build({
    ...NODE_OPTIONS,
    entryPoints: { action: "src/action.ts", cli: "src/cli/main.ts", prerender: "src/prerender-action.ts" },
    outdir: "dist",
    plugins: [noSideEffects],
    minify: true,
    legalComments: "none",
    metafile: true,
    write: false,
  });
}
