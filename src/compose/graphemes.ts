const PIECE = 128;
let segmenter: Intl.Segmenter | undefined;

export function graphemesOf(text: string): Intl.Segments {
  segmenter ??= new Intl.Segmenter("en", { granularity: "grapheme" });
  return segmenter.segment(text);
}

// Two characters of these ranges never form one grapheme.
// The segmenter is slow, so it sees only the stretches around other characters.
const PLAIN = "\\n -\\u02ff\\u0370-\\u0482\\u200b\\u2010-\\u2027\\u3041-\\u3096\\u30a1-\\u30ff\\u4e00-\\u9fff";
const MAY_JOIN = new RegExp(`[${PLAIN}]?(?:[^${PLAIN}]+[${PLAIN}]?)+`, "g");

export function countGraphemes(text: string): number {
  let total = text.length;
  for (const [stretch] of text.matchAll(MAY_JOIN)) total -= stretch.length - countInPieces(stretch);
  return total;
}

/** Each step of the segmenter costs the length of its whole text, so it gets a piece at a time. */
function countInPieces(text: string): number {
  let [count, start, size] = [0, 0, PIECE];
  for (;;) {
    const starts = Array.from(graphemesOf(text.slice(start, start + size)), ({ index }) => index);
    if (start + size >= text.length) return count + starts.length;
    // The piece may end inside a character, which makes its last two graphemes unsure.
    const sure = Math.max(0, starts.length - 2);
    [count, start, size] = [count + sure, start + (starts[sure] ?? 0), sure === 0 ? size * 2 : PIECE];
  }
}
