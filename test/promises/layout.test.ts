import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, it } from "vitest";

// As in docs/architecture.md. A folder may import from its own line and those below.
const LAYERS = [
  ["action.ts", "prerender-action.ts", "cli"],
  ["workflow"],
  ["sandbox"],
  ["care", "setup"],
  ["announce", "prerender"],
  ["mentions"],
  ["channels"],
  ["ledger", "comments", "blog", "compose", "settings"],
  ["github"],
  ["net", "runtime"],
];
const layerOf = (file: string) => LAYERS.findIndex((names) => names.includes(file.split("/")[0]));

const files = readdirSync("src", { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".ts"));
const imports = files.flatMap((file) =>
  Array.from(readFileSync(`src/${file}`, "utf8").matchAll(/(?:from |import\()"([^"]+)"/g), ([, path]) => ({
    file,
    path,
  })),
);

it("has imports that point one way", () => {
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
  const own = imports.filter(({ path }) => path.startsWith(".") && path.endsWith(".ts"));
  expect(own.length).toBeGreaterThan(files.length);
  expect(own.filter(({ file, path }) => layerOf(posix.join(file, "..", path)) < layerOf(file))).toEqual([]);
});

it("knows the Actions toolkit only at the entries", () => {
  const knowing = imports.filter(({ path }) => path.startsWith("@actions/")).map(({ file }) => file);
  expect(knowing).toEqual(["action.ts", "workflow/step.ts"]);
});

it("has a manual whose links and anchors all lead somewhere", () => {
  const pages = ["README.md", ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];
  const anchorsOf = (page: string) =>
    Array.from(readFileSync(page, "utf8").matchAll(/^#+ (.+)/gm), ([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const links = pages.flatMap((page) =>
    Array.from(readFileSync(page, "utf8").matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g), ([link, path, anchor]) => ({
      page,
      link,
      path,
      anchor,
    })),
  );
  const dead = links.filter(({ page, path, anchor }) => {
    const target = path ? posix.join(page, "..", path) : page;
    return !existsSync(target) || (anchor !== "" && !anchorsOf(target).includes(anchor));
  });
  expect(links.length).toBeGreaterThan(30);
  expect(dead).toEqual([]);
});
