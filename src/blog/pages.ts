import { MB, RateLimited } from "../net/errors.ts";
import type { Http, HttpResponse } from "../net/http.ts";
import { Interrupted, messageOf } from "../runtime/errors.ts";

const PAGE_LIMIT = { what: "a page", bytes: 5 * MB, fix: "nothing: the rest is not read." };

export function fetchPage(url: string, http: Http, tries?: number): Promise<HttpResponse> {
  return http.request({ url, tries, headers: { accept: "text/html, */*" }, limit: PAGE_LIMIT, truncate: true });
}

export type PageState =
  | { readonly kind: "live" }
  /** "gone" is a 404 or 410; "refused" looks like a bot filter. */
  | { readonly kind: "gone" | "refused" | "failing"; readonly detail: string };

export async function checkPage(url: string, http: Http): Promise<PageState> {
  try {
    const { status, headers } = await fetchPage(url, http, 2);
    const detail = `it answers ${status}`;
    if (status === 200) return { kind: "live" };
    if (status === 404 || status === 410) return { kind: "gone", detail };
    const isChallenge = headers["cf-mitigated"] !== undefined || headers["x-vercel-mitigated"] !== undefined;
    return { kind: isChallenge || [401, 403, 406].includes(status) ? "refused" : "failing", detail };
  } catch (error) {
    if (error instanceof Interrupted) throw error;
    if (error instanceof RateLimited) return { kind: "refused", detail: "it answers 429" };
    return { kind: "failing", detail: messageOf(error).replace(/\.?\n.*|\.$/s, "") };
  }
}
