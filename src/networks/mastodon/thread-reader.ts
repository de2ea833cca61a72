// Reads a toot's thread from any server with Mastodon's API.
import { fieldsOf } from "../../formats/json-fields.ts";
import { type Thread, type ThreadHead, type ThreadRef, type ThreadResult, walkReplies } from "../../formats/thread.ts";
import type { JsonAnswer, ThreadReader } from "../thread-reader.ts";
import { questionsAndAnswers } from "./mentions/answer-mark.ts";
import { readToot, type Toot } from "./read-toot.ts";

/** The most replies that Mastodon gives. */
const CAP = { visitor: 60, token: 4096 };

export const mastodonReader: ThreadReader = {
  batchSize: 20,

  async readHeads(refs, client) {
    const { status, json } = await client.get(`/api/v1/statuses?${refs.map(({ id }) => `id[]=${id}`).join("&")}`);
    if (status >= 500) throw new Error(`It answered ${status}.`);
    if (status !== 200 || !Array.isArray(json)) return "unsupported";
    const toots = json.flatMap((each) => readToot(each, refs[0]?.server ?? "") ?? []);
    // An empty list may come from a server that spells this request otherwise, so it proves no deletion.
    if (toots.length === 0 || toots.length < json.length) return "one by one";
    return new Map(
      refs.flatMap((ref) => {
        const toot = toots.find(({ reply }) => reply.id === ref.id);
        return toot?.isForEveryone ? [[ref.id, headOf(ref, toot)]] : [];
      }),
    );
  },

  async read(ref, client, { head, trustsCount } = {}) {
    if (!head) {
      const answer = await client.get(`/api/v1/statuses/${ref.id}`);
      // A proxy in front of a server that is down says 404 too, but not in JSON.
      if ([404, 410].includes(answer.status) && answer.json !== undefined) return { state: "deleted" };
      const toot = answer.status === 200 ? readToot(answer.json, ref.server) : undefined;
      if (toot?.reply.id !== ref.id) return failure(answer, `toot ${ref.id}`);
      // A token can read a toot that visitors cannot, and to them it does not exist.
      if (!toot.isForEveryone) return { state: "deleted" };
      head = headOf(ref, toot);
    }
    if (trustsCount && head.replyCount === 0) {
      return { state: "ok", thread: { ...head, replies: [], mayHaveMore: false, isComplete: false } };
    }
    const answer = await client.get(`/api/v1/statuses/${ref.id}/context`);
    const { descendants } = fieldsOf(answer.json);
    if (answer.status !== 200 || !Array.isArray(descendants)) return failure(answer, `the replies to toot ${ref.id}`);
    return { state: "ok", thread: threadOf(head, descendants, client.hasToken) };
  },
};

/** A firewall refuses with a web page, and may let the next try through. The server itself refuses in JSON. */
function failure({ status, json }: JsonAnswer, wanted: string): ThreadResult {
  if ([401, 403, 422].includes(status) && json !== undefined) return { state: "closed" };
  return { state: "unreachable", reason: `It answered ${status}, not with ${wanted}.` };
}

function headOf(ref: ThreadRef, { reply: { url = ref.url, author, likes }, boosts, replyCount }: Toot): ThreadHead {
  return { network: ref.network, server: ref.server, id: ref.id, url, owner: author, boosts, likes, replyCount };
}

function threadOf(head: ThreadHead, statuses: readonly unknown[], hasToken = false): Thread {
  const toots = statuses.flatMap((status) => readToot(status, head.server) ?? []);
  const given = toots.map(({ reply }) => reply);
  const withheld = questionsAndAnswers(head.owner, given);
  for (const { reply, isForEveryone } of toots) if (!isForEveryone) withheld.add(reply.id);

  // Mastodon applies its cap before it drops what a visitor may not see, so only the counts give such a cut away.
  // With a token, what the counts miss is what the owner has muted or blocked.
  const cap = hasToken ? CAP.token : CAP.visitor;
  const lacking = new Map([
    [head.id, head.replyCount],
    ...toots.map((toot) => [toot.reply.id, toot.replyCount] as const),
  ]);
  for (const { parentId } of given) lacking.set(parentId, (lacking.get(parentId) ?? 0) - 1);
  const mayHaveMore = statuses.length === cap || (!hasToken && [...lacking.values()].some((count) => count > 0));
  // Counts also go stale, so they are not believed where the answer is far under the cap.
  const isComplete = toots.length === statuses.length && (!mayHaveMore || statuses.length < CAP.visitor / 3);
  return { ...head, replies: walkReplies(head.id, given, ({ id }) => !withheld.has(id)), mayHaveMore, isComplete };
}
