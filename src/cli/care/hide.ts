import { HIDDEN_FILE, type HiddenEntry, parseHidden } from "../../formats/hidden.ts";
import type { Store } from "../../ledger/store.ts";
import { backoff } from "../../net/http.ts";
import type { Clock } from "../../runtime/clock.ts";
import { TransientError } from "../../runtime/errors.ts";

const TRIES = 4;

/** Adds to hidden.txt and touches nothing else. Resolves with the entries that were not in it. */
export async function hide(
  entries: readonly HiddenEntry[],
  store: Store,
  clock: Clock,
  dryRun: boolean,
): Promise<HiddenEntry[]> {
  let added: HiddenEntry[] | undefined;
  for (let attempt = 1; ; attempt++) {
    try {
      const text = (await store.read())[HIDDEN_FILE] ?? "";
      const { keys } = parseHidden(text);
      const missing = [...new Map(entries.map((entry) => [entry.key, entry])).values()].filter(
        ({ key }) => !keys.has(key),
      );
      added ??= missing;
      if (missing.length === 0 || dryRun) return added;
      const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
      const before = /(?:^|[\r\n])$/.test(text) ? text : text + lineEnd;
      await store.write({ [HIDDEN_FILE]: before + missing.map((entry) => entry.text + lineEnd).join("") });
      return added;
    } catch (error) {
      if (!(error instanceof TransientError) || attempt === TRIES) throw error;
      await clock.sleep(backoff(attempt));
    }
  }
}
