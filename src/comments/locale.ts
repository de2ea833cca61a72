import { fieldsOf, languageOf } from "../formats/json-fields.ts";
import { ENGLISH, TRANSLATIONS, type Words } from "./words.ts";

/** Words, numbers and times in a page's language. */
export interface Locale {
  /** Set when the words are not in the page's language. */
  readonly lang?: string;
  readonly words: Words;
  count(word: keyof Words, amount: number): string;
  percent(share: number): string;
  time(iso: string): string;
}

/** `overrides` is the `words` attribute, parsed. Times are the reader's own, unless `isUtc`. */
export function createLocale(pageLanguage: string, overrides: unknown, isUtc = false): Locale {
  const locale = supportedLocale(pageLanguage.trim().replace("_", "-"));
  const language = locale.replace(/-.*/, "");
  const translated = TRANSLATIONS[language];
  const own = fieldsOf(overrides);
  const words = Object.fromEntries(
    Object.entries(ENGLISH).map(([key, english]) => [
      key,
      typeof own[key] === "string" ? own[key] : (translated?.[key as keyof Words] ?? english),
    ]),
  ) as Words;
  const isUntranslated = !translated && language !== "en" && Object.keys(own).length === 0;
  const formatLocale = isUntranslated ? "en" : locale;
  const plurals = new Intl.PluralRules(formatLocale);
  const numbers = new Intl.NumberFormat(formatLocale);
  const percents = new Intl.NumberFormat(formatLocale, { style: "percent" });
  const times = new Intl.DateTimeFormat(formatLocale, {
    dateStyle: "medium",
    timeStyle: "short",
    timeZone: isUtc ? "UTC" : undefined,
  });
  return {
    lang: isUntranslated ? "en" : undefined,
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
    return Intl.getCanonicalLocales(languageOf(language))[0] ?? "en";
  } catch {
    return "en";
  }
}
