import { readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";

// The pure tests, and a blog's first runs against the sandbox.
const QUICK = [
  "test/{blog,ledger}/*.test.ts",
  "test/compose/{toot,teaser,template,prose}.test.ts",
  "test/announce/{match,plan,first-run}.test.ts",
  "test/bluesky/post.test.ts",
  "test/comments/{thread,hidden,words}.test.ts",
  "test/promises/{layout,manual,stored-files}.test.ts",
  "test/setup/{config-edit,recognise}.test.ts",
];

export default defineConfig(({ mode }) => ({
  plugins: [
    {
      // As in the bundle, a .wasm file is imported as its bytes.
      name: "wasm-as-bytes",
      enforce: "pre",
      load: (file) =>
        file.endsWith(".wasm") ? `export default Buffer.from("${readFileSync(file, "base64")}", "base64");` : undefined,
    },
  ],
  test: {
    include: mode === "quick" ? QUICK : ["test/**/*.test.ts"],
    globalSetup: "test/support/build.ts",
    // Only a guard against hangs: no test asserts on speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    server: { deps: { inline: [/\.wasm$/] } },
    maxWorkers: "100%",
  },
}));
