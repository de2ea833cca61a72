// Reads a thread that `tootback export` has written into the site.
import { is } from "valibot";
import { exportName, ExportSchema, fromArchive } from "../../formats/archived-thread.ts";
import { parseJson } from "../../formats/json-fields.ts";
import type { Thread, ThreadRef } from "../../formats/thread.ts";
import type { Options } from "../options.ts";
import { get, warnOwner } from "./requests.ts";

/** Only for a thread that cannot be had live, so that a healthy blog makes no request that fails. Never rejects. */
export async function readExported(ref: ThreadRef, { archive }: Options): Promise<Thread | undefined> {
  if (!archive) return undefined;
  const address = archive + exportName(ref);
  try {
    const answer = await get(address);
    if (!answer.ok) return undefined;
    const json = parseJson(await answer.text());
    return is(ExportSchema, json) && json.thread.id === ref.id
      ? fromArchive(json.thread, ref)
      : warnOwner(`${address} is damaged, or newer than this script.`);
  } catch (error) {
    return warnOwner(error);
  }
}
