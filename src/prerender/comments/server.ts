// Reads threads from one server, with as few requests as it allows.
import { isForEveryone, mayBeCut } from "../../comments/thread.ts";
import { fieldsOf, readReplies, readToot, type Toot } from "../../comments/toot.ts";
import { NetworkError, RateLimited } from "../../net/errors.ts";
import { isSafeForSecrets } from "../../formats/hosts.ts";
import { SECOND } from "../../runtime/time.ts";
import type { Job } from "../job.ts";
import { problemOf } from "./mappings.ts";

/** The most toots that Mastodon gives in one answer. */
export const BATCH_SIZE = 20;
// One broken thread says nothing about the server. This many in a row do.
const MOST_FAILURES = 3;

export type Reading =
  | { readonly state: "read"; readonly root: Toot; readonly replies: readonly Toot[]; readonly mayHaveMore: boolean }
  | { readonly state: "deleted" }
  | { readonly state: "left"; readonly reason: string };

interface Answer {
  readonly status: number;
  /** `undefined` if it is no JSON. */
  readonly json: unknown;
}

class Refused extends Error {}

export class Server {
  readonly #origin: string;
  readonly #job: Job;
  #token: string | undefined;
  #isKnownServer = false;
  #hasBatches = true;
  #failures = 0;
  #waited = 0;
  /** Why no more requests are made. */
  #givenUp?: string;

  constructor(origin: string, job: Job) {
    this.#origin = origin;
    this.#job = job;
    // Whatever server a row names, the token is for this one alone.
    this.#token = origin === job.settings.mastodonUrl ? job.settings.mastodonToken : undefined;
  }

  /** At most `BATCH_SIZE` ids. */
  async read(ids: readonly string[]): Promise<Map<string, Reading>> {
    const readings = new Map<string, Reading>();
    const batch = await this.#unlessFailing(() => this.#batch(ids));
    for (const id of ids) {
      const reading = await this.#unlessFailing(async () => this.#thread(batch ? batch.get(id) : await this.#toot(id)));
      readings.set(id, reading ?? { state: "left", reason: this.#givenUp ?? "its thread could not be read" });
    }
    return readings;
  }

  async #thread(root: Toot | undefined): Promise<Reading> {
    // A token can read a toot that visitors cannot, and to them it does not exist.
    if (!root || !isForEveryone(root)) return { state: "deleted" };
    if (root.replies === 0) return { state: "read", root, replies: [], mayHaveMore: false };
    const { status, json } = await this.#get(`statuses/${root.id}/context`);
    const replies = status === 200 ? readReplies(json, this.#origin) : undefined;
    if (!replies) throw new Error(`It answered ${status}, not with the replies to toot ${root.id}.`);
    this.#failures = 0;
    return { state: "read", root, replies, mayHaveMore: mayBeCut(root, replies, this.#token ? "token" : "visitor") };
  }

  /** `undefined` if the toots must be asked for one by one. */
  async #batch(ids: readonly string[]): Promise<Map<string, Toot> | undefined> {
    if (!this.#hasBatches) return undefined;
    const { status, json } = await this.#get(`statuses?${ids.map((id) => `id[]=${id}`).join("&")}`);
    if (status >= 500) throw new Error(`It answered ${status}.`);
    const given: unknown[] = status === 200 && Array.isArray(json) ? json : [];
    const toots = given.flatMap((each) => readToot(each, this.#origin) ?? []);
    this.#hasBatches = Array.isArray(json);
    // An empty list may come from a server that spells this request otherwise, so it proves no deletion.
    if (toots.length === 0 || toots.length < given.length) return undefined;
    return new Map(toots.map((toot) => [toot.id, toot]));
  }

  async #toot(id: string): Promise<Toot | undefined> {
    const { status, json } = await this.#get(`statuses/${id}`);
    // A 404 that is no JSON comes from a proxy in front of a server that is down.
    if ((status === 404 || status === 410) && json !== undefined) return undefined;
    const toot = status === 200 ? readToot(json, this.#origin) : undefined;
    if (toot?.id !== id) throw new Error(`It answered ${status}, not with toot ${id}.`);
    this.#failures = 0;
    return toot;
  }

  async #get(path: string): Promise<Answer> {
    if (!isSafeForSecrets(new URL(this.#origin)))
      throw new NetworkError("Its address must start with https://.", false);
    if (this.#token && !this.#isKnownServer) {
      const { status, json } = await this.#request("instance");
      // Servers that are closed to visitors may refuse even this, but they do it in the API's words.
      this.#isKnownServer =
        ["version", "error"].some((name) => typeof fieldsOf(json)[name] === "string") && status < 404;
      if (!this.#isKnownServer) throw new NetworkError(`It answered ${status}, not as a Mastodon server.`, true);
    }
    const answer = await this.#request(path, this.#token);
    if (answer.status !== 401 && answer.status !== 403) return answer;
    if (!this.#token) throw new Refused();
    this.#job.report.warn(
      `${this.#origin} refused mastodon-token (${answer.status}), so threads are read as a visitor. Give the token the scope read:statuses, or make a new one.`,
    );
    this.#token = undefined;
    return this.#get(path);
  }

  async #request(path: string, token?: string): Promise<Answer> {
    const { runtime, settings } = this.#job;
    const headers = { accept: "application/json", ...(token && { authorization: `Bearer ${token}` }) };
    try {
      const { status, body } = await runtime.http.request({ url: `${this.#origin}/api/v1/${path}`, headers });
      return { status, json: parseJson(body) };
    } catch (error) {
      if (!(error instanceof RateLimited)) throw error;
      const wait = Math.max(SECOND, error.until - runtime.clock.now());
      this.#waited += wait;
      if (this.#waited > settings.waitTimeout * SECOND) throw error;
      runtime.log.info(`${error.message} Waiting.`);
      await runtime.clock.sleep(wait);
      return this.#request(path, token);
    }
  }

  async #unlessFailing<Result>(attempt: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return this.#givenUp ? undefined : await attempt();
    } catch (error) {
      let problem = problemOf(error);
      if (error instanceof Refused) {
        this.#givenUp = "the server lets no visitor read threads";
        problem = "It lets no visitor read threads. Set mastodon-url to it, and mastodon-token to a token of it.";
      } else if (error instanceof RateLimited) {
        this.#givenUp = "the server's rate limit was reached";
        problem += " Raise wait-timeout to sit that out.";
      } else if (error instanceof NetworkError || ++this.#failures >= MOST_FAILURES) {
        this.#givenUp = "the server is not answering";
      }
      this.#job.report.warn(`Not all comments could be read from ${this.#origin}. ${problem}`);
      return undefined;
    }
  }
}

function parseJson(body: Buffer): unknown {
  try {
    return JSON.parse(body.toString());
  } catch {
    return undefined;
  }
}
