import { fieldsOf, languageTag } from "./toot.ts";
import { ENGLISH, TRANSLATIONS, type Words } from "./words.ts";

/** Words, numbers and times in a page's language. */
export interface Voice {
  /** Set when the words are not in the page's language. */
  readonly lang?: string;
  readonly words: Words;
  count(word: keyof Words, amount: number): string;
  percent(share: number): string;
  time(iso: string): string;
}

/** `overrides` is the `words` attribute, parsed. Times are the reader's own, unless `isUtc`. */
export function createVoice(pageLanguage: string, overrides: unknown, isUtc = false): Voice {
  const locale = supportedLocale(pageLanguage.trim().replace("_", "-"));
  const language = locale.replace(/-.*/, "");
  const translated = TRANSLATIONS[language]?.split("\n");
  const own = fieldsOf(overrides);
  const words = Object.fromEntries(
    Object.entries(ENGLISH).map(([key, english], line) => [
      key,
      typeof own[key] === "string" ? own[key] : (translated?.[line] ?? english),
    ]),
  ) as Words;
  const isForeign = !translated && language !== "en" && Object.keys(own).length === 0;
  const spoken = isForeign ? "en" : locale;
  const plurals = new Intl.PluralRules(spoken);
  const numbers = new Intl.NumberFormat(spoken);
  const percents = new Intl.NumberFormat(spoken, { style: "percent" });
  const times = new Intl.DateTimeFormat(spoken, {
    dateStyle: "medium",
    timeStyle: "short",
    timeZone: isUtc ? "UTC" : undefined,
  });
  return {
    lang: isForeign ? "en" : undefined,
    words,
    count(word, amount) {
      const [one = "", other = one] = words[word].split("|");
      return (plurals.select(amount) === "one" ? one : other).replace("{}", numbers.format(amount));
    },
    percent: (share) => percents.format(share),
    time: (iso) => times.format(new Date(iso)) + (isUtc ? " UTC" : ""),
  };
}

function supportedLocale(language: string): string {
  try {
    return Intl.getCanonicalLocales(languageTag(language))[0] ?? "en";
  } catch {
    return "en";
  }
}
