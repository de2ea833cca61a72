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

/** `undefined` for text that is no JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
