import { readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";

export default defineConfig({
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
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/build.ts",
    // Only a guard against hangs: no test asserts on speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    server: { deps: { inline: [/\.wasm$/] } },
    maxWorkers: "100%",
  },
});
