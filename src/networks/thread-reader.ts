// How a network's threads are read. The element runs the readers too, so they use nothing of Node's.
import type { ThreadHead, ThreadRef, ThreadResult } from "../formats/thread.ts";

export interface JsonAnswer {
  readonly status: number;
  /** `undefined` if the body is no JSON. */
  readonly json: unknown;
}

/** Sends a reader's requests to one server. When `get` rejects, so does the reader. */
export interface JsonClient {
  get(path: string): Promise<JsonAnswer>;
  readonly hasToken?: boolean;
}

export interface ReadOptions {
  /** From `readHeads`. It saves a request. */
  readonly head?: ThreadHead;
  /** Asks for no replies where the post counts none. Such a thread is not `isComplete`. */
  readonly trustsCount?: boolean;
}

export interface ThreadReader {
  readonly batchSize: number;
  /**
   * Looks up at most `batchSize` posts in one request. Those that the map lacks are deleted or not public.
   * `one by one` if this answer proves nothing, and `unsupported` if no later one will.
   */
  readHeads(
    refs: readonly ThreadRef[],
    client: JsonClient,
  ): Promise<Map<string, ThreadHead> | "one by one" | "unsupported">;
  /** Removes whatever the public may not see before it returns. */
  read(ref: ThreadRef, client: JsonClient, options?: ReadOptions): Promise<ThreadResult>;
}
