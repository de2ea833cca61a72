import { MB, RateLimited, TooLarge } from "../net/errors.ts";
import { backoff } from "../net/http.ts";
import { SHORT_WAIT } from "../net/rate-limit.ts";
import { TransientError } from "../runtime/errors.ts";
import type { Runtime } from "../net/runtime.ts";
import { formatMapping } from "../formats/format-mapping.ts";
import { formatLedger, type Ledger, LEDGER_FILE, parseLedger } from "./ledger.ts";
import { MASTODON_MAPPING } from "../formats/mapping-formats.ts";
import { type Mapping, MAPPING_FILE } from "../formats/mapping.ts";
import { readMapping } from "./read-mapping.ts";
import { type Contents, mergeInto, same } from "./merge.ts";
import { FILE_LIMIT, type Files, type Store } from "./store.ts";

const WRITE_TRIES = 5;
const LAG_TRIES = 4;
const WARN_FROM = 8 * MB;

function parse(files: Files): Contents {
  return { ledger: parseLedger(files[LEDGER_FILE]), mapping: readMapping(files[MAPPING_FILE] ?? "", MASTODON_MAPPING) };
}

/** The ledger and the mapping as this run sees them. Change them freely; `save` merges that with what others wrote. */
export class State implements Contents {
  readonly ledger: Ledger;
  mapping: Mapping;
  /** Whether a write has been tried, and so may have taken effect. */
  hasWritten = false;
  /** The files as last read or written. */
  #stored: Files;
  /** The mapping that they hold. It is replaced, never changed in place. */
  #storedMapping: Mapping;
  #hasWarned = false;
  readonly #store: Store;
  readonly #runtime: Runtime;

  static async open(store: Store, runtime: Runtime): Promise<State> {
    return new State(store, runtime, await store.read());
  }

  private constructor(store: Store, runtime: Runtime, files: Files) {
    ({ ledger: this.ledger, mapping: this.mapping } = parse(files));
    this.#stored = files;
    this.#storedMapping = this.mapping;
    this.#store = store;
    this.#runtime = runtime;
    this.#checkSize(files[LEDGER_FILE] ?? "");
  }

  /** The ledger as the store last showed it, without our unsaved changes. */
  storedLedger(): Ledger {
    return parseLedger(this.#stored[LEDGER_FILE]);
  }

  /** Takes in what others wrote. Resolves with whether reads lagged behind our own last write. */
  async refresh(): Promise<boolean> {
    const base = parse(this.#stored);
    for (let attempt = 1; ; attempt++) {
      const files = await this.#store.read();
      const theirs = parse(files);
      if (theirs.ledger.revision >= base.ledger.revision || attempt === LAG_TRIES) {
        mergeInto(this, base, theirs);
        this.#stored = files;
        return attempt > 1;
      }
      await this.#runtime.clock.sleep(backoff(attempt));
    }
  }

  /** Writes what we changed. With no change it makes no request. */
  async save(): Promise<void> {
    if (this.hasChanges()) await this.update(() => {});
  }

  /** May say yes where a write would change nothing, never no where it would. */
  hasChanges(): boolean {
    return this.mapping !== this.#storedMapping || formatLedger(this.ledger) !== this.#stored[LEDGER_FILE];
  }

  /** Makes a change on the newest content, and writes it with all earlier ones. */
  async update(change: () => void): Promise<void> {
    let isMade = false;
    for (let attempt = 1; ; attempt++) {
      try {
        await this.refresh();
        if (!isMade) change();
        isMade = true;
        return await this.#write();
      } catch (error) {
        const pause = error instanceof RateLimited ? error.until - this.#runtime.clock.now() : backoff(attempt);
        if (!(error instanceof TransientError) || attempt === WRITE_TRIES || pause > SHORT_WAIT) throw error;
        await this.#runtime.clock.sleep(pause);
      }
    }
  }

  async #write(): Promise<void> {
    const stored = parse(this.#stored);
    const mapping = formatMapping(this.mapping);
    // Left alone unless its rows changed: the owner may be editing it, and may have their own layout.
    const mappingChanged = this.#stored[MAPPING_FILE] === undefined || mapping !== formatMapping(stored.mapping);
    if (mappingChanged || !same(this.ledger, stored.ledger)) {
      const revision = this.ledger.revision + 1;
      const ledger = formatLedger({ ...this.ledger, revision });
      this.#checkSize(ledger);
      const files = { [LEDGER_FILE]: ledger, ...(mappingChanged && { [MAPPING_FILE]: mapping }) };
      this.hasWritten = true;
      await this.#store.write(files);
      this.ledger.revision = revision;
      this.#stored = { ...this.#stored, ...files };
    }
    this.#storedMapping = this.mapping;
  }

  #checkSize(ledger: string): void {
    const size = Buffer.byteLength(ledger);
    if (size > FILE_LIMIT.bytes) throw new TooLarge(LEDGER_FILE, FILE_LIMIT);
    if (size < WARN_FROM || this.#hasWarned) return;
    this.#hasWarned = true;
    this.#runtime.log.warn(`${LEDGER_FILE} has passed 8 MB, and the limit is 10 MB. Before then, ${FILE_LIMIT.fix}`);
  }
}
