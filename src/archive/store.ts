import { MAPPING_FILE } from "../formats/mapping.ts";
import { LEDGER_FILE } from "../ledger/ledger.ts";
import { MB, type SizeLimit } from "../net/errors.ts";

/** Where the archive's files live: a gist or a folder. No message of a store names the gist's id. */
export interface ArchiveStore {
  /** Each file's name, with a function that reads it. Both reject with a `TransientError` where a retry may work. */
  list(): Promise<Map<string, () => Promise<string>>>;
  /** No file is deleted before all new ones are whole. */
  write(added: ReadonlyMap<string, string>, deleted: readonly string[]): Promise<void>;
}

/** tootback writes files of at most 1 MB. An editor that indents one may make it several times that. */
export const READ_LIMIT: SizeLimit = {
  what: "a file of the archive",
  bytes: 10 * MB,
  fix: "restore the file from the gist's revisions or a backup.",
};

/** Readers' browsers are given the mapping's address, so no reply may be stored beside it. */
export function holdsMapping(names: readonly string[]): boolean {
  return names.includes(MAPPING_FILE) || names.includes(LEDGER_FILE);
}
