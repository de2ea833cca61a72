import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";

it("starts each troubleshooting row with words that the product prints", () => {
  const source = readdirSync("src", { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts") && !file.startsWith("sandbox"))
    .map((file) => readFileSync(`src/${file}`, "utf8").replaceAll("\\'", "'"))
    .join("\n");
  const [page] = readFileSync("docs/troubleshooting.md", "utf8").split("## Limits");
  const cells = Array.from(page.matchAll(/^\| (.*?) \|.*\n(?!\|-)/gm), ([, cell]) => cell);
  expect(cells.length).toBeGreaterThan(30);
  expect(cells.filter((cell) => !/^`[^`]+`(?:, `[^`]+`)*$/.test(cell))).toEqual([]);
  const pieces = cells.flatMap((cell) => cell.split(/`, `|`|…/)).map((piece) => piece.trim());
  expect(pieces.filter((piece) => !source.includes(piece))).toEqual([]);
});
