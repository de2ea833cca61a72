import { execFileSync } from "node:child_process";

/** Empty where there is no git, no repository or no answer. */
function git(root: string, ...words: readonly string[]): string {
  try {
    return execFileSync("git", words, { cwd: root, encoding: "utf8", stdio: "pipe" }).trim();
  } catch {
    return "";
  }
}

/** Where Pages would publish this repository. */
export function pagesAddress(root: string): string | undefined {
  const [, owner, name] =
    /github\.com[:/]([\w-]+)\/([\w.-]+?)(?:\.git)?\/?$/.exec(git(root, "config", "remote.origin.url")) ?? [];
  const host = `${owner}.github.io`.toLowerCase();
  return name && `https://${host}/${name.toLowerCase() === host ? "" : name}`;
}

export function defaultBranch(root: string): string {
  const remote = git(root, "symbolic-ref", "--short", "refs/remotes/origin/HEAD").replace(/^origin\//, "");
  return remote || git(root, "symbolic-ref", "--short", "HEAD") || "main";
}
