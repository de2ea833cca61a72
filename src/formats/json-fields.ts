// Lenient readers for a server's JSON. A field of the wrong type counts as empty, so one odd reply cannot fail a thread.
import { webUrl } from "./hosts.ts";

export type Fields = Readonly<Record<string, unknown>>;

export const fieldsOf = (value: unknown): Fields => (typeof value === "object" && value ? (value as Fields) : {});
export const listOf = (value: unknown): Fields[] => (Array.isArray(value) ? value.map(fieldsOf) : []);
export const stringOf = (value: unknown): string => (typeof value === "string" ? value : "");
export const addressOf = (value: unknown): string | undefined => webUrl(stringOf(value))?.href;
export const countOf = (value: unknown): number => (Number.isSafeInteger(value) ? Math.max(0, Number(value)) : 0);
/** In ISO form, or "". */
export const timeOf = (value: unknown): string => new Date(stringOf(value)).toJSON() ?? "";

export function languageOf(value: unknown): string | undefined {
  return /^[a-z]{2,3}(?:-[a-z\d]{2,8}){0,3}$/i.exec(stringOf(value))?.[0];
}

/** A name of only invisible characters would leave a link that nobody can see or hear. */
export function visibleNameOf(value: unknown): string | undefined {
  return /[^\p{C}\p{Z}\p{M}]/u.test(stringOf(value)) ? stringOf(value).trim() : undefined;
}

/** Whether a profile's text or HTML has #nobot, #nobridge or #noarchive. In HTML, a hashtag is "#<span>nobot</span>". */
export function refusesArchive(value: unknown): boolean {
  return /#(?:<[^<>]*>)*no(?:bots?|bridge|archive)\b/i.test(stringOf(value));
}

/** `undefined` for text that is no JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
