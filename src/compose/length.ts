export interface LengthRules {
  readonly maxCharacters: number;
  /** What any link counts as on Mastodon. */
  readonly linkLength: number;
  readonly counting: "mastodon" | "gotosocial";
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

let segmenter: Intl.Segmenter | undefined;

export function graphemesOf(text: string): Intl.Segments {
  segmenter ??= new Intl.Segmenter("en", { granularity: "grapheme" });
  return segmenter.segment(text);
}

// Two of these never join. The segmenter is slow, so it sees only the stretches around other characters.
const PLAIN = "\\n -\\u02ff\\u0370-\\u0482\\u200b\\u2010-\\u2027\\u3041-\\u3096\\u30a1-\\u30ff\\u4e00-\\u9fff";
const MAY_JOIN = new RegExp(`[${PLAIN}]?(?:[^${PLAIN}]+[${PLAIN}]?)+`, "g");

export function countGraphemes(text: string): number {
  let total = text.length;
  for (const [stretch] of text.matchAll(MAY_JOIN)) total -= stretch.length - Array.from(graphemesOf(stretch)).length;
  return total;
}
