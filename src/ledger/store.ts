import { HIDDEN_FILE } from "../formats/hidden.ts";
import { MB, type SizeLimit } from "../net/errors.ts";
import { LEDGER_FILE } from "./ledger.ts";
import { MAPPING_FORMATS } from "../formats/mapping-formats.ts";

export const OUR_FILES = [...MAPPING_FORMATS.map(({ file }) => file), HIDDEN_FILE, LEDGER_FILE] as const;
export type FileName = (typeof OUR_FILES)[number];
/** A file that does not exist is left out. */
export type Files = Partial<Record<FileName, string>>;

export const FILE_LIMIT: SizeLimit = {
  what: "a file in a gist",
  bytes: 10 * MB,
  fix: "start a new gist with copies of posts.csv, posts-bluesky.csv and hidden.txt, and set gist-id to it. Its first run announces no old post.",
};

/** The limit as it applies to a ledger. Every post in the feed has a record, so a new gist cannot help with a long feed. */
export function ledgerLimit({ posts, bytes, isNew }: { posts: number; bytes: number; isNew: boolean }): SizeLimit {
  const fitting = Number(Math.floor((posts * FILE_LIMIT.bytes) / bytes).toPrecision(2)).toLocaleString("en");
  const shorten = `have the feed list only its newest posts. Each takes room, and about ${fitting} like these fit.`;
  const fix = isNew ? shorten : `${FILE_LIMIT.fix} If the feed lists thousands of posts, first ${shorten}`;
  return { ...FILE_LIMIT, fix };
}

/** Where the files live: a gist or a folder. */
export interface Store {
  /** Known once the gist has been read or made. */
  readonly gist?: { readonly id: string; readonly url: string; readonly owner: string };
  /** Rejects rather than leave out a file that it could not read. */
  read(): Promise<Files>;
  /** Rejects with a `TransientError` when reading again and writing again may work. */
  write(files: Files): Promise<void>;
}
