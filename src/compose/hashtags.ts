const MAX_LENGTH = 60;
/** What generators file a post under when its author chose nothing. */
const NO_TOPIC = /^(?:uncategori[sz]ed|posts?|general|misc|allgemein|non classé|sin categoría)$/i;

/** `static sites` is `#StaticSites`: screen readers need the capitals to find the words. */
function hashtagOf(tag: string): string | undefined {
  const words = tag
    .normalize()
    .replace(/(?<=\b[a-z])\+\+/gi, "pp")
    .replace(/(?<=\b[a-z])#(?!\w)/gi, " Sharp")
    .replace(/(?<!\S)\.net\b/gi, "Dot Net")
    .replace(/(?<=\p{L})['’](?=\p{L})/gu, "")
    .match(/[\p{L}\p{Nd}](?:[\p{L}\p{M}\p{Nd}]|\u200c(?=\p{L}))*/gu);
  // A word with capitals of its own, such as iOS, is left as its author spells it.
  const capitalised = (word: string): string =>
    /\p{Lu}/u.test(word) ? word : word.replace(/^(?!\p{sc=Georgian})./u, (first) => first.toUpperCase());
  const name = words?.map(capitalised).join("") ?? "";
  return /\p{L}/u.test(name) && name.length <= MAX_LENGTH ? `#${name}` : undefined;
}

/** The owner's own choice keeps its spelling where that is a hashtag already. */
export function chosenHashtags(tags: readonly string[]): string[] {
  return distinct(
    tags.map((tag) =>
      /^#?(?=.*\p{L})[\p{L}\p{M}\p{Nd}_]+$/u.test(tag) && /[#_\p{Lu}]/u.test(tag)
        ? tag.replace(/^#?/, "#")
        : hashtagOf(tag),
    ),
  );
}

export function hashtagsFrom(tags: readonly string[]): string[] {
  return distinct(
    tags
      .flatMap((tag) => tag.split(/,\s*/))
      .filter((tag) => !NO_TOPIC.test(tag))
      .map(hashtagOf),
  );
}

function distinct(hashtags: readonly (string | undefined)[]): string[] {
  const byKey = new Map<string, string>();
  for (const hashtag of hashtags) {
    if (hashtag && !byKey.has(hashtag.toLowerCase())) byKey.set(hashtag.toLowerCase(), hashtag);
  }
  return [...byKey.values()];
}
