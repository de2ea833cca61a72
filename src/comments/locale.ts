import { fieldsOf, languageOf, stringOf } from "../formats/json-fields.ts";
import { ENGLISH, TRANSLATIONS } from "./words.ts";
import type { Words } from "./words/en.ts";

/** Words, numbers and times in a page's language. */
export interface Locale {
  /** Set when the words are not in the page's language. */
  readonly lang?: string;
  /** `name` takes the place of the word's "{}". */
  word(key: keyof Words, name?: string): string;
  count(key: keyof Words, amount: number): string;
  percent(share: number): string;
  time(iso: string): string;
}

/** `overrides` is the `words` attribute, parsed. Times are the reader's own, unless `isUtc`. */
export function createLocale(pageLanguage: string, overrides: unknown, isUtc = false): Locale {
  const pageLocale = supportedLocale(pageLanguage.trim().replace("_", "-"));
  const language = pageLocale.replace(/-.*/, "");
  const translated = TRANSLATIONS[language];
  const own = fieldsOf(overrides);
  const isUntranslated = !translated && language !== "en" && Object.keys(own).length === 0;
  const locale = isUntranslated ? "en" : pageLocale;
  const plurals = new Intl.PluralRules(locale);
  const numbers = new Intl.NumberFormat(locale);
  const percents = new Intl.NumberFormat(locale, { style: "percent" });
  const times = new Intl.DateTimeFormat(locale, {
    dateStyle: "medium",
    timeStyle: "short",
    timeZone: isUtc ? "UTC" : undefined,
  });
  const lookUp = (key: keyof Words): unknown =>
    typeof own[key] === "string" || stringOf(fieldsOf(own[key]).other) ? own[key] : (translated ?? ENGLISH)[key];
  return {
    lang: isUntranslated ? "en" : undefined,
    word: (key, name = "{}") => stringOf(fieldsOf(lookUp(key)).other ?? lookUp(key)).replace("{}", () => name),
    count: (key, amount) => pluralForm(lookUp(key), plurals.select(amount)).replace("{}", numbers.format(amount)),
    percent: (share) => percents.format(share),
    time: (iso) => times.format(new Date(iso)) + (isUtc ? " UTC" : ""),
  };
}

function pluralForm(word: unknown, category: Intl.LDMLPluralRule): string {
  if (typeof word !== "string") return stringOf(fieldsOf(word)[category]) || stringOf(fieldsOf(word).other);
  const [one = "", other = one] = word.split("|");
  return category === "one" ? one : other;
}

function supportedLocale(language: string): string {
  try {
    return Intl.getCanonicalLocales(languageOf(language))[0] ?? "en";
  } catch {
    return "en";
  }
}
