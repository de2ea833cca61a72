// Connects libraries that call `fetch` to `Http`, which adds the limits, retries and rate limits that they lack.
import type { HttpResponse } from "./http.ts";

const STATUSES_WITHOUT_BODY = new Set([204, 205, 304]);

/** The same answer, as `fetch` would have given it. */
export function toFetchResponse({ status, headers, body }: HttpResponse): Response {
  return new Response(STATUSES_WITHOUT_BODY.has(status) ? null : (body as Uint8Array<ArrayBuffer>), {
    status,
    headers,
  });
}
