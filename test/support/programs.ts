import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { resolve } from "node:path";

/** A program that scripts/install-tools took from conda-forge, or else the one on the PATH. */
export function program(name: string, folder = name) {
  const own = resolve(`.cache/${folder}/bin/${name}`);
  return existsSync(own) ? own : name;
}

/** Quarto finds Deno and Pandoc by the variables that conda's activation sets, and Node tools must not phone home. */
export function programEnvironment(path: string): NodeJS.ProcessEnv {
  const quiet = {
    LC_ALL: "C.UTF-8",
    TZ: "UTC",
    CI: "true",
    NO_MKDOCS_2_WARNING: "1",
    ASTRO_TELEMETRY_DISABLED: "1",
    NO_UPDATE_NOTIFIER: "1",
  };
  const plain = { PATH: process.env.PATH, HOME: process.env.HOME, ...quiet };
  if (!path.endsWith("/bin/quarto")) return plain;
  const prefix = resolve(path, "../..");
  const script = 'for file in "$CONDA_PREFIX"/etc/conda/activate.d/*.sh; do . "$file"; done >/dev/null; env -0';
  const env = { ...plain, CONDA_PREFIX: prefix, PATH: `${prefix}/bin:${plain.PATH}` };
  const pairs = execFileSync("bash", ["-c", script], { env, encoding: "utf8" }).split("\0");
  return Object.fromEntries(pairs.filter(Boolean).map((pair) => pair.split(/=(.*)/s, 2)));
}
