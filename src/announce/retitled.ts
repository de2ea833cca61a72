const SHORTEST = 12;
const ALIKE = 0.8;

function letterPairs(title: string): Set<string> {
  const letters = title.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  return new Set(Array.from({ length: letters.length - 1 }, (_, at) => letters.slice(at, at + 2)));
}

/** Whether one title is the other with a small correction. "Part 1" and "Part 2" are not. */
export function isRetitled(before: string, after: string): boolean {
  const numbersIn = (title: string): string => String(title.match(/\d+|\b[IVX]+\b/g));
  if (Math.min(before.length, after.length) < SHORTEST || numbersIn(before) !== numbersIn(after)) return false;
  const [old, next] = [letterPairs(before), letterPairs(after)];
  return (2 * [...old].filter((pair) => next.has(pair)).length) / (old.size + next.size) >= ALIKE;
}
