// At most four requests: posts.csv and hidden.txt, then the toot and its replies.
import { MASTODON_MAPPING } from "../../formats/mapping-formats.ts";
import { indexRows, parseMapping, type Row, rowForPage } from "../../formats/mapping.ts";
import { messageOf } from "../../runtime/errors.ts";
import { decodeSavedText } from "../../runtime/text.ts";
import { SECOND } from "../../runtime/time.ts";
import { type Drawing, threadOf } from "../comment-markup.ts";
import {
  HIDDEN_FILE,
  type HiddenList,
  NOTHING_HIDDEN,
  parseHidden,
  unclearLinesWarning,
} from "../../formats/hidden.ts";
import { type Options, type Target, targetOf } from "../options.ts";
import type { View } from "../section-markup.ts";
import { isForEveryone, mayBeCut, type Thread } from "../thread.ts";
import { readReplies, readToot } from "../toot.ts";

export type Rows = ReadonlyMap<string, Row>;

const NO_FILE: Rows = new Map();

export interface Loaded {
  readonly view: View;
  readonly rows?: Rows;
}

/** Readers are told what it means for them. The owner finds the cause in the console. */
export function tellOwner(trouble: unknown): undefined {
  if (trouble) console.warn(`tootback: ${messageOf(trouble)}`);
  return undefined;
}

/** Never rejects. `drawn` is the thread that the page came with, and `shown` what the section shows now. */
export async function load(options: Options, drawing: Drawing, drawn?: Thread, shown?: View): Promise<Loaded> {
  const { mapping, status } = options;
  const [rows, hidden] = await Promise.all([
    mapping && !status ? readRows(mapping).catch(tellOwner) : undefined,
    mapping ? readHidden(mapping).catch(tellOwner) : NOTHING_HIDDEN,
  ]);
  const row = rows && rowForPage(rows, options.post);
  // The raw file lags behind the gist, so the page may know of a toot that the file does not.
  // But with no posts.csv there is no hidden.txt, which the build may have had, so nothing new is loaded.
  const target =
    status ?? (row && targetOf(row, options.instance)) ?? (mapping && rows !== NO_FILE ? drawn : undefined);
  const kept = !target || (drawn?.id === target.id && drawn.server === target.server) ? drawn : undefined;

  let view: View = { state: "failed", url: target?.url, offer: "retry" };
  if (target && hidden) view = (await readThread(target, hidden, drawing, kept).catch(tellOwner)) ?? view;
  else if (row && !target) view = misconfigured('The row for this page names no server. Add instance="YOUR.SERVER".');
  else if (!mapping && !target) view = misconfigured('Add gist="OWNER/GIST_ID" to the element.');
  else if (rows && !target && !kept) view = { state: "unannounced" };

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

export function misconfigured(trouble: unknown): View {
  tellOwner(trouble);
  return { state: "closed" };
}

async function readThread(target: Target, hidden: HiddenList, drawing: Drawing, kept?: Thread): Promise<View> {
  const { server, id, url } = target;
  const address = `${server}/api/v1/statuses/${id}`;
  const answers = await Promise.all([get(address), get(`${address}/context`)]);
  // A proxy with nothing behind it says 404 too, but not in JSON.
  if ([404, 410].includes(answers[0].status) && answers[0].headers.get("content-type")?.includes("json"))
    return { state: "deleted" };
  if (answers.some(({ status }) => [401, 403, 422].includes(status))) return { state: "closed", url };
  const [status, context] = await Promise.all(answers.map((answer): Promise<unknown> => checked(answer).json()));
  const root = readToot(status, server);
  const replies = readReplies(context, server);
  if (root?.id !== id || !replies) throw new Error(`${address} does not answer with a thread.`);
  if (!isForEveryone(root)) return { state: "deleted" };

  const mayHaveMore = mayBeCut(root, replies, "visitor");
  const fresh = threadOf({ server, url, root, replies, mayHaveMore }, drawing);
  const given = new Set(replies.map((reply) => reply.id));
  const beyondTheCut = mayHaveMore ? (kept?.comments.filter((comment) => !given.has(comment.id)) ?? []) : [];
  return { state: "ready", thread: { ...fresh, comments: [...fresh.comments, ...beyondTheCut] }, hidden };
}

async function readRows(address: string): Promise<Rows> {
  const text = await readFile(address);
  if (text === undefined) return tellOwner(`${address} does not exist.`) ?? NO_FILE;
  return indexRows(parseMapping(text, MASTODON_MAPPING).rows);
}

async function readHidden(mapping: string): Promise<HiddenList> {
  const hidden = parseHidden((await readFile(new URL(HIDDEN_FILE, mapping).href)) ?? "");
  tellOwner(unclearLinesWarning(hidden));
  return hidden;
}

/** `undefined` if there is no such file. */
async function readFile(address: string): Promise<string | undefined> {
  // A cached copy would keep saying "not announced yet", or keep showing a hidden reply.
  const answer = await get(address, "no-cache");
  if (answer.status === 404) return undefined;
  const text = decodeSavedText(new Uint8Array(await checked(answer).arrayBuffer()));
  if (/^\s*<(?:!|html|head)/i.test(text)) throw new Error(`${address} answers with a web page.`);
  return text;
}

function get(address: string, cache?: RequestCache): Promise<Response> {
  const signal = AbortSignal.timeout(30 * SECOND);
  return fetch(address, { cache, signal, credentials: "omit", referrerPolicy: "no-referrer" });
}

function checked(answer: Response): Response {
  if (!answer.ok) throw new Error(`${answer.url} answers ${answer.status}.`);
  return answer;
}
