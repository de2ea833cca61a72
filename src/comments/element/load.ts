// At most four requests: posts.csv and hidden.txt, then the toot and its replies.
import { MASTODON_MAPPING } from "../../formats/mapping-formats.ts";
import { indexRows, parseMapping, type Row, rowForPage } from "../../formats/mapping.ts";
import { messageOf } from "../../runtime/errors.ts";
import { decodeSavedText } from "../../runtime/text.ts";
import { SECOND } from "../../runtime/time.ts";
import { parseJson } from "../../formats/json-fields.ts";
import type { ThreadRef } from "../../formats/thread.ts";
import { READERS } from "../../networks/readers.ts";
import type { JsonAnswer } from "../../networks/thread-reader.ts";
import { type CommentThread, toCommentThread } from "../comments.ts";
import {
  HIDDEN_FILE,
  type HiddenList,
  NOTHING_HIDDEN,
  parseHidden,
  unclearLinesWarning,
} from "../../formats/hidden.ts";
import { type Options, threadRefOf } from "../options.ts";
import type { View } from "../section-markup.ts";

export type Rows = ReadonlyMap<string, Row>;

const NO_FILE: Rows = new Map();

export interface Loaded {
  readonly view: View;
  readonly rows?: Rows;
}

/** Readers are told what it means for them. The owner finds the cause in the console. */
export function warnOwner(error: unknown): undefined {
  if (error) console.warn(`tootback: ${messageOf(error)}`);
  return undefined;
}

/** Never rejects. `prerendered` is the thread that the page came with, and `shown` what the section shows now. */
export async function load(options: Options, prerendered?: CommentThread, shown?: View): Promise<Loaded> {
  const { mapping, status } = options;
  const [rows, hidden] = await Promise.all([
    mapping && !status ? readRows(mapping).catch(warnOwner) : undefined,
    mapping ? readHidden(mapping).catch(warnOwner) : NOTHING_HIDDEN,
  ]);
  const row = rows && rowForPage(rows, options.post);
  // The raw file lags behind the gist, so the page may know of a toot that the file does not.
  // But with no posts.csv there is no hidden.txt, which the build may have had, so nothing new is loaded.
  const ref =
    status ?? (row && threadRefOf(row, options.instance)) ?? (mapping && rows !== NO_FILE ? prerendered : undefined);
  const kept = !ref || (prerendered?.id === ref.id && prerendered.server === ref.server) ? prerendered : undefined;

  let view: View = { state: "failed", url: ref?.url, offer: "retry" };
  if (ref && hidden) view = (await readThread(ref, hidden, options, kept).catch(warnOwner)) ?? view;
  else if (row && !ref) view = misconfigured('The row for this page names no server. Add instance="YOUR.SERVER".');
  else if (!mapping && !ref) view = misconfigured('Add gist="OWNER/GIST_ID" to the element.');
  else if (rows && !ref && !kept) view = { state: "unannounced" };

  if (kept && (view.state === "failed" || view.state === "closed")) {
    // These replies passed hidden.txt when the page was built.
    const thread = { ...kept, mayHaveMore: true };
    view = {
      state: "ready",
      thread,
      hidden: hidden ?? (shown?.state === "ready" ? shown.hidden : NOTHING_HIDDEN),
      offer: view.offer,
    };
  }
  return { view, rows };
}

export function misconfigured(error: unknown): View {
  warnOwner(error);
  return { state: "closed" };
}

async function readThread(ref: ThreadRef, hidden: HiddenList, options: Options, kept?: CommentThread): Promise<View> {
  const result = await READERS[ref.network].read(ref, { get: (path) => getJson(ref.server + path) });
  if (result.state === "unreachable") throw new Error(`${ref.server}: ${result.reason}`);
  if (result.state !== "ok") return { state: result.state, url: result.state === "closed" ? ref.url : undefined };

  const fresh = toCommentThread(result.thread, options.isPublicOnly);
  const given = new Set(result.thread.replies.map((reply) => reply.id));
  const beyondTheCut = fresh.mayHaveMore ? (kept?.comments.filter((comment) => !given.has(comment.id)) ?? []) : [];
  return { state: "ready", thread: { ...fresh, comments: [...fresh.comments, ...beyondTheCut] }, hidden };
}

async function readRows(address: string): Promise<Rows> {
  const text = await readFile(address);
  if (text === undefined) return warnOwner(`${address} does not exist.`) ?? NO_FILE;
  return indexRows(parseMapping(text, MASTODON_MAPPING).rows);
}

async function readHidden(mapping: string): Promise<HiddenList> {
  const hidden = parseHidden((await readFile(new URL(HIDDEN_FILE, mapping).href)) ?? "");
  warnOwner(unclearLinesWarning(hidden));
  return hidden;
}

/** `undefined` if there is no such file. */
async function readFile(address: string): Promise<string | undefined> {
  // A cached copy would keep saying "not announced yet", or keep showing a hidden reply.
  const answer = await get(address, "no-cache");
  if (answer.status === 404) return undefined;
  if (!answer.ok) throw new Error(`${address} answers ${answer.status}.`);
  const text = decodeSavedText(new Uint8Array(await answer.arrayBuffer()));
  if (/^\s*<(?:!|html|head)/i.test(text)) throw new Error(`${address} answers with a web page.`);
  return text;
}

function get(address: string, cache?: RequestCache): Promise<Response> {
  const signal = AbortSignal.timeout(30 * SECOND);
  return fetch(address, { cache, signal, credentials: "omit", referrerPolicy: "no-referrer" });
}

async function getJson(address: string): Promise<JsonAnswer> {
  const answer = await get(address);
  return { status: answer.status, json: parseJson(await answer.text()) };
}
