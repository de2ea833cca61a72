import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { resolve } from "node:path";

const OWN = resolve(".cache/actionlint/bin/actionlint");

/** What actionlint has against these workflow files: nothing, if they are right. */
export function actionlint(...files: string[]) {
  const { error, stdout, stderr } = spawnSync(existsSync(OWN) ? OWN : "actionlint", ["-no-color", ...files], {
    encoding: "utf8",
  });
  if (error) throw error;
  return stdout + stderr;
}
