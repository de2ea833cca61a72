// The built folder. Files are read and written one at a time and synchronously, which for small files is the fastest way.
import fs from "node:fs";
import { join, relative, sep } from "node:path";
import { MB } from "../net/errors.ts";
import { messageOf, UserError } from "../runtime/errors.ts";

const MAX_FILE_SIZE = 20 * MB;

export interface SiteFile {
  readonly bytes: Buffer;
  readonly mode: number;
}

export class Site {
  readonly #root: string;

  constructor(folder: string) {
    if (!fs.existsSync(folder) || !fs.statSync(folder).isDirectory()) {
      throw new UserError(
        `The site "${folder}" is not a folder.`,
        "name the folder that your generator builds, such as _site, public or site, and run this after the build.",
      );
    }
    this.#root = fs.realpathSync(folder);
  }

  /** The paths of the HTML files. No symbolic link is followed: what one points at inside the site is visited anyway. */
  *pages(onUnreadable: (path: string, why: string) => void, folder = ""): Generator<string> {
    let entries: fs.Dirent[] = [];
    try {
      entries = fs.readdirSync(`${this.#root}/${folder}`, { withFileTypes: true });
    } catch (error) {
      onUnreadable(folder || ".", messageOf(error));
    }
    for (const entry of entries) {
      if (entry.isFile() && /\.html?$/i.test(entry.name)) yield folder + entry.name;
      else if (entry.isDirectory() && entry.name !== ".git") yield* this.pages(onUnreadable, `${folder}${entry.name}/`);
    }
  }

  /** For a path that `pages` gave. */
  read(path: string): SiteFile {
    const file = fs.openSync(`${this.#root}/${path}`, "r");
    try {
      const { size, mode } = fs.fstatSync(file);
      if (size > MAX_FILE_SIZE) throw new Error(`it is larger than ${MAX_FILE_SIZE / MB} MB, the limit`);
      const bytes = Buffer.allocUnsafe(size);
      if (fs.readSync(file, bytes) !== size) throw new Error("it changed while it was read");
      return { bytes, mode };
    } finally {
      fs.closeSync(file);
    }
  }

  /** For any other path. `undefined` if there is no such file. */
  find(path: string): Buffer | undefined {
    const wanted = join(this.#root, path);
    if (!fs.lstatSync(wanted, { throwIfNoEntry: false })) return undefined;
    const inside = relative(this.#root, fs.realpathSync(wanted));
    if (inside.split(sep)[0] === "..") throw new Error(`${path} is a link out of the site.`);
    return this.read(inside).bytes;
  }

  /** Atomic: after a crash the file is either the old one or the new one. */
  write(path: string, pieces: readonly Buffer[], mode = 0o644): void {
    const target = `${this.#root}/${path}`;
    const temporary = `${target.slice(0, target.lastIndexOf("/"))}/.tootback-${process.pid}.tmp`;
    const file = fs.openSync(temporary, "wx");
    try {
      try {
        const size = pieces.reduce((sum, piece) => sum + piece.length, 0);
        if (fs.writevSync(file, pieces) !== size) throw new Error("the disk is full");
        fs.fchmodSync(file, mode);
      } finally {
        fs.closeSync(file);
      }
      fs.renameSync(temporary, target);
    } catch (error) {
      fs.rmSync(temporary, { force: true });
      throw error;
    }
  }
}
