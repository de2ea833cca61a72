import { mkdir, readFile, rename, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { TooLarge } from "../net/errors.ts";
import { messageOf, UserError } from "../runtime/errors.ts";
import { decodeSavedText } from "../runtime/text.ts";
import { FILE_LIMIT, type Files, OUR_FILES, type Store } from "./store.ts";

/** The gist's files in a folder, for cron or any other CI. */
export class FolderStore implements Store {
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  async read(): Promise<Files> {
    const files: Files = {};
    // The reverse of the order of writing, so that a ledger is never newer than the rows read with it.
    for (const name of OUR_FILES.toReversed()) {
      const path = join(this.#folder, name);
      try {
        if ((await stat(path)).size > FILE_LIMIT.bytes) throw new TooLarge(path, FILE_LIMIT);
        files[name] = decodeSavedText(await readFile(path));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw this.#explained(error, "read");
      }
    }
    return files;
  }

  async write(files: Files): Promise<void> {
    try {
      await mkdir(this.#folder, { recursive: true });
      // The ledger comes last: a row that a kill leaves without its entry still counts as the post's toot.
      for (const name of OUR_FILES) {
        const text = files[name];
        if (text === undefined) continue;
        const temporary = join(this.#folder, `.${name}.${process.pid}`);
        await writeFile(temporary, text, { flush: true });
        await rename(temporary, join(this.#folder, name));
      }
    } catch (error) {
      throw this.#explained(error, "written");
    }
  }

  #explained(error: unknown, verb: string): UserError {
    if (error instanceof UserError) return error;
    return new UserError(
      `The folder ${this.#folder} cannot be ${verb}: ${messageOf(error)}.`,
      "set --state-dir to a folder that this user may read and write.",
    );
  }
}
