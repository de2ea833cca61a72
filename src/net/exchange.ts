import type { ClientRequest, IncomingMessage } from "node:http";
import type { Readable, Transform } from "node:stream";
import { Interrupted } from "../runtime/errors.ts";
import { SECOND } from "../runtime/time.ts";
import { VERSION } from "../runtime/version.ts";
import { MB, NetworkError, type SizeLimit, TooLarge } from "./errors.ts";

export interface Exchange {
  readonly url: URL;
  readonly method: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | Uint8Array;
  /** Counted after decompression. */
  readonly limit?: SizeLimit;
  /** Keep the body up to the limit, where it would otherwise be refused. */
  readonly truncate?: boolean;
}

export interface HttpResponse {
  readonly status: number;
  /** Names are in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  /** The address that answered, after redirects. */
  readonly url: string;
  readonly body: Buffer;
}

const TIME_LIMIT = 30 * SECOND;
// After a stop, a write in flight gets this long: its answer is worth recording.
const WRITE_GRACE = 3 * SECOND;
const ANSWER_LIMIT: SizeLimit = {
  what: "a service's answer",
  bytes: 64 * MB,
  fix: "check that the address is that of the service.",
};

/**
 * Starts a request. This is `node:http`, not `fetch`: it loads in a fraction of the time,
 * and it tells whether a connection was ever made.
 */
async function openRequest({ url, method, headers }: Exchange): Promise<ClientRequest> {
  const { request } = url.protocol === "https:" ? await import("node:https") : await import("node:http");
  // A kept connection that the server has closed meanwhile would make a write's outcome unclear.
  const connection = method === "GET" ? {} : { connection: "close" };
  return request(url, { method, headers: { "user-agent": `tootback/${VERSION}`, ...connection, ...headers } });
}

/** One request and its whole answer, within the limits of time and size. */
export async function exchange(wanted: Exchange, stop: AbortSignal): Promise<HttpResponse> {
  if (stop.aborted) throw new Interrupted();
  const { url, method, body } = wanted;
  const length: Record<string, string> = body === undefined ? {} : { "content-length": `${Buffer.byteLength(body)}` };
  const headers = { "accept-encoding": "gzip, br", ...length, ...wanted.headers };
  const request = await openRequest({ ...wanted, headers });

  let connected = false;
  request.once("socket", (socket) => {
    if (request.reusedSocket || !socket.connecting) connected = true;
    else socket.once(url.protocol === "https:" ? "secureConnect" : "connect", () => (connected = true));
  });

  const timers: NodeJS.Timeout[] = [];
  let onStop = (): void => {};
  try {
    return await new Promise<HttpResponse>((resolve, reject) => {
      const failed = (why: string): void => reject(new NetworkError(`${url.host} ${why}.`, connected));
      timers.push(setTimeout(failed, TIME_LIMIT, "did not answer within 30 seconds, the limit for a request"));
      onStop = () => timers.push(setTimeout(reject, method === "GET" ? 0 : WRITE_GRACE, new Interrupted()));
      stop.addEventListener("abort", onStop);
      request.on("error", (error) => failed(`${connected ? "broke off" : "cannot be reached"} (${causeOf(error)})`));
      request.on("response", (message) => {
        readAnswer(message, wanted).then(resolve, (error: unknown) => {
          if (error instanceof TooLarge) reject(error);
          else failed(`sent an answer that was cut off (${causeOf(error)})`);
        });
      });
      request.end(body);
    });
  } catch (error) {
    request.destroy();
    throw error;
  } finally {
    timers.forEach(clearTimeout);
    stop.removeEventListener("abort", onStop);
  }
}

function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return "code" in error && typeof error.code === "string" ? error.code : error.message;
}

async function readAnswer(message: IncomingMessage, wanted: Exchange): Promise<HttpResponse> {
  const limit = wanted.limit ?? ANSWER_LIMIT;
  const chunks: Buffer[] = [];
  let size = 0;
  const stream = await decompressed(message);
  await new Promise<void>((resolve, reject) => {
    stream.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      size += chunk.length;
      if (size <= limit.bytes) return;
      if (wanted.truncate) resolve();
      else reject(new TooLarge(`The answer from ${wanted.url.host}`, limit));
      stream.destroy();
    });
    stream.on("end", resolve).on("error", reject);
    // It may have been cut before anything listened.
    if (stream.destroyed) reject(stream.errored ?? new Error("aborted"));
  });
  const headers = Object.fromEntries(Object.entries(message.headers).map(([name, value]) => [name, String(value)]));
  const body = Buffer.concat(chunks, Math.min(size, limit.bytes));
  return { status: message.statusCode ?? 0, headers, url: wanted.url.href, body };
}

async function decompressed(message: IncomingMessage): Promise<Readable> {
  const encoding = message.headers["content-encoding"]?.toLowerCase() ?? "";
  const hasNoBody = message.statusCode === 204 || message.headers["content-length"] === "0";
  if (hasNoBody || !/^(?:(?:x-)?gzip|deflate|br)$/.test(encoding)) return message;
  const [zlib, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  const decoder: Transform = encoding === "br" ? zlib.createBrotliDecompress() : zlib.createUnzip();
  // The pipeline passes any error on to the decoder, where the reader meets it.
  return pipeline(message, decoder, () => {});
}
