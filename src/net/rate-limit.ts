import { MINUTE, SECOND } from "../runtime/time.ts";
import type { HttpResponse } from "./exchange.ts";

/** A run waits up to this long before a retry. A longer wait is left to the next run. */
export const SHORT_WAIT = 65 * SECOND;

export function isRateLimited({ status, headers, body }: HttpResponse): boolean {
  if (status === 429) return true;
  // GitHub reports rate limits with 403.
  if (status !== 403) return false;
  return headers["x-ratelimit-remaining"] === "0"
    ? headers["x-ratelimit-resource"] !== undefined
    : headers["retry-after"] !== undefined || body.includes("secondary rate limit");
}

/** How long a rate-limited answer asks us to wait. If it does not say, GitHub's rule is a minute. */
export function rateLimitDelay(response: HttpResponse, now: number): number {
  return Math.max(SECOND, retryAfter(response, now) ?? timeUntilReset(response, now) ?? MINUTE);
}

export function retryAfter(response: HttpResponse, now: number): number | undefined {
  // Discord's body has the fraction that its header rounds.
  const value =
    /"retry_after": ?([\d.]+)/.exec(response.body.toString("latin1", 0, 500))?.[1] ?? response.headers["retry-after"];
  if (value === undefined) return undefined;
  return isNumber(value) ? Number(value) * SECOND : timeUntil(Date.parse(value), response, now);
}

/** If this answer exhausted the rate limit: the time until that resets. */
export function timeUntilReset(response: HttpResponse, now: number): number | undefined {
  // Bluesky's headers have no "x-".
  const header = (name: string): string | undefined => response.headers[`x-${name}`] ?? response.headers[name];
  const reset = header("ratelimit-reset");
  if (reset === undefined || header("ratelimit-remaining") !== "0") return undefined;
  // GitHub, Discord and Bluesky give seconds since 1970, Mastodon an ISO date.
  return timeUntil(isNumber(reset) ? Number(reset) * SECOND : Date.parse(reset), response, now);
}

function isNumber(value: string): boolean {
  return /^\d+(?:\.\d+)?$/.test(value);
}

/** Measured on the server's own clock where it gives one, since ours may differ. */
function timeUntil(moment: number, response: HttpResponse, now: number): number | undefined {
  const serverNow = Date.parse(response.headers.date ?? "") || now;
  return Number.isNaN(moment) ? undefined : Math.max(0, moment - serverNow);
}
