import { createInterface } from "node:readline/promises";
import { Interrupted } from "../runtime/errors.ts";
import { Mistake } from "../settings/setting.ts";
import type { Terminal } from "./terminal.ts";

/** Asks until the answer parses. Resolves with undefined at once when no person is at a terminal. */
export async function ask<Value>(
  terminal: Terminal,
  question: string,
  parse: (text: string) => Value,
): Promise<Value | undefined> {
  if (!process.stdin.isTTY) return undefined;
  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new AbortController();
  prompt.on("close", () => closed.abort());
  try {
    for (;;) {
      const answer = await prompt.question(`${question} `, { signal: closed.signal }).catch(() => {
        throw new Interrupted("Cancelled. Nothing was written.");
      });
      try {
        return parse(answer.trim());
      } catch (error) {
        if (!(error instanceof Mistake)) throw error;
        terminal.info(`Sorry, ${error.message}.`);
      }
    }
  } finally {
    prompt.close();
  }
}
