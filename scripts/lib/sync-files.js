import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";

/** Makes the disk match `files` (path to text), or with `check` fails if it does not. */
export function syncFiles(files, { ownedFolder, check }) {
  const wanted = new Map([...files].map(([path, text]) => [resolve(path), text]));
  const present = existsSync(ownedFolder) ? readdirSync(ownedFolder, { recursive: true }) : [];
  const surplus = present
    .map((name) => resolve(ownedFolder, name))
    .filter((path) => statSync(path).isFile() && !wanted.has(path));
  const stale = [...wanted].filter(([path, text]) => !existsSync(path) || readFileSync(path, "utf8") !== text);

  if (check) {
    const names = [...surplus, ...stale.map(([path]) => path)].map((path) => relative(".", path));
    if (names.length === 0) return;
    console.error(`Stale: ${names.join(", ")}\nRun "npm run bundle" and commit the result.`);
    process.exit(1);
  }
  for (const path of surplus) rmSync(path);
  for (const [path, text] of stale) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
}
