import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import fc from "fast-check";
import { expect, it } from "vitest";
import { createWorld } from "../support/world.ts";
import { brokenPromises, histories } from "./history-model.ts";

const sample = fc.sample(histories, {
  seed: Number(process.env.SEED ?? 2026),
  numRuns: Number(process.env.HISTORIES ?? 20),
});

it.each(sample.map((history, index) => [index, history] as const))(
  "random history %i keeps the three promises",
  async (_, history) => {
    expect(await brokenPromises(history), JSON.stringify(history)).toEqual([]);
  },
);

it("catches the double when the look before sending is taken out", async () => {
  const { workspace } = await createWorld();
  const look = "await sender.find?.(items)";
  const withoutTheLook = (builder) =>
    builder.onLoad({ filter: /announce[\\/]receipts\.ts$/ }, ({ path }) => {
      const source = readFileSync(path, "utf8");
      expect(source).toContain(look);
      return { contents: source.replace(look, "new Map()"), loader: "ts" };
    });
  const bundle = join(workspace, "action.mjs");
  await build({
    entryPoints: ["src/action.ts"],
    outfile: bundle,
    bundle: true,
    platform: "node",
    format: "esm",
    banner: { js: 'import{createRequire as from}from"node:module";const require=from(import.meta.url);' },
    plugins: [{ name: "without-the-look", setup: withoutTheLook }],
  });

  let broken = [];
  for (const history of sample) if (broken.length === 0) broken = await brokenPromises(history, bundle);
  expect(broken).toContainEqual(expect.stringMatching(/^doubled/));
});
