/** Takes any text. The entries make it safe for their output and hide the secrets in it. */
export interface Log {
  info(message: string): void;
  warn(message: string): void;
  /** The progress of long work. Only a terminal shows it, and the next line replaces it. */
  progress(message: string): void;
}

/** Returns a function that hides the secrets and drops control characters and workflow commands. */
export function outputFilter(secrets: readonly string[]): (text: string) => string {
  const longestFirst = secrets.filter((secret) => secret.length >= 4).toSorted((a, b) => b.length - a.length);
  return (text) =>
    longestFirst
      .reduce((hidden, secret) => hidden.replaceAll(secret, "***"), text)
      .replace(/\r\n?/g, "\n")
      .replace(/[^\P{Cc}\n\t]/gu, "")
      // A runner obeys "::" at the start of a line, even indented, and "##[" anywhere.
      .replace(/^(\s*):(?=:)/gm, "$1: ")
      .replaceAll("##[", "## [");
}
