// Builds the action so that an idle run compiles only the code that it uses: two files. The rest loads on demand.
import { build, transform } from "esbuild";
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

const CORE = resolve("src/announce/announce.ts");

/** Every module that some other one imports on demand. */
function lazyModules() {
  const files = readdirSync("src", { recursive: true }).filter((file) => file.endsWith(".ts"));
  const targetsIn = (file) =>
    Array.from(readFileSync(`src/${file}`, "utf8").matchAll(/import\("(\.[^"]+)"\)/g), ([, path]) =>
      resolve("src", file, "..", path),
    );
  return new Set(files.flatMap(targetsIn));
}

/**
 * esbuild makes a chunk for each set of importers, which would scatter the core over forty files.
 * With every lazy module importing all of it, it stays in one.
 */
function keepCoreTogether(lazy) {
  const load = ({ path }) =>
    lazy.has(path)
      ? { contents: `import ${JSON.stringify(CORE)};\n${readFileSync(path, "utf8")}`, loader: "ts" }
      : undefined;
  return { name: "keep-core-together", setup: (builder) => builder.onLoad({ filter: /\.ts$/ }, load) };
}

/** esbuild splits only ES modules, so they are converted afterwards. */
export async function buildAction(options) {
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: { action: "src/action.ts" },
    format: "esm",
    supported: {},
    splitting: true,
    chunkNames: "parts/[name]-[hash]",
    plugins: [keepCoreTogether(lazyModules()), ...options.plugins],
  });
  const { format, platform, target, minify, supported } = options;
  const convert = async ({ path, text }) => ({
    path,
    text: (await transform(text, { format, platform, target, minify, supported })).code,
  });
  return { outputFiles: await Promise.all(outputFiles.map(convert)), metafile };
}
