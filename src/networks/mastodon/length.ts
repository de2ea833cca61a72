// How Mastodon counts a toot, and what it takes for a link.
import { countGraphemes } from "../../compose/graphemes.ts";
import type { Markup } from "./markup.ts";

export interface LengthRules {
  readonly maxCharacters: number;
  /** What any link counts as on Mastodon. */
  readonly linkLength: number;
  readonly counting: "mastodon" | "gotosocial";
  /** What the server reads a toot as, if not as plain text. Escapes count too. */
  readonly markup?: Markup;
}

export const DEFAULT_RULES: LengthRules = { maxCharacters: 500, linkLength: 23, counting: "mastodon" };

// Final punctuation and an unbalanced bracket are not part of a link.
const LINK = /(?<![a-z\d@$#])https?:\/\/[a-z\d[](?:[^\s<>()]|\([^\s<>()]*\))*(?<![.,;:!?*"'=$%[\]~&|])/gi;
const REMOTE_MENTION = /(?<![\p{L}\p{N}_=/])(@\w+(?:[.-]+\w+)*)@[\w.-]*\w/gu;

/** The length of a toot as its server counts it. */
export function tootLength(text: string, contentWarning: string, rules: LengthRules): number {
  if (rules.counting === "gotosocial") return Array.from(contentWarning + text).length;
  const countable = (part: string): string =>
    part.replace(LINK, "x".repeat(rules.linkLength)).replace(REMOTE_MENTION, "$1");
  // A link in the warning is given no discount, since not every version gives one.
  const warning = countable(contentWarning);
  return countGraphemes((warning.length > contentWarning.length ? warning : contentWarning) + countable(text));
}

const encode = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
const FINAL_PUNCTUATION = /[^\w/#-]$/;

/** The same address, spelled so that a server takes all of it as the link, and none of it as a mention. */
export function tootableLink(address: string): string {
  const url = new URL(address);
  const query = url.search.replace(/&+$/, "").replace(/^\?$/, "");
  const end = url.hash === "" ? query.replace(/([?&][^=&]+)=$/, "$1") : query + url.hash;
  const rest = url.pathname.replace(FINAL_PUNCTUATION, encode) + end.replace(FINAL_PUNCTUATION, encode);
  const hasPlainBrackets = !/[()]/.test(rest.replace(/\([^()?#]+\)/g, ""));
  const safe = rest.replace(/[{}|\\^`]|(?<![A-Za-z\d/])@/g, encode);
  return url.origin + (hasPlainBrackets ? safe : safe.replace(/[()]/g, encode));
}
