import { webUrl } from "./hosts.ts";

/** Mastodon's ids are digits; those of GoToSocial and Pleroma are long runs of letters and digits. */
export function isStatusId(text: string): boolean {
  return /^(?:\d+|(?=.*\d)[\dA-Za-z]{16,40})$/.test(text);
}

/** The id at the end of a toot's address: `/@name/ID`, `/@name/statuses/ID` or `/notice/ID`. */
export function statusIdIn(address: string): string | undefined {
  const id = webUrl(address)?.pathname.split("/").findLast(Boolean);
  return id !== undefined && isStatusId(id) ? id : undefined;
}

/** A toot as a person names it: by its id or its address. */
export function tootReferenceIn(text: string): { statusId: string; statusUrl?: string } | undefined {
  if (isStatusId(text)) return { statusId: text };
  const statusId = statusIdIn(text);
  return statusId === undefined ? undefined : { statusId, statusUrl: new URL(text).href };
}

/** One server's ids grow with time. They are too large for numbers, so they are compared by length, then as text. */
export function compareIds(a: string, b: string): number {
  return a.length - b.length || (a < b ? -1 : a > b ? 1 : 0);
}
