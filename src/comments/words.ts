import { GERMAN } from "./words/de.ts";
import { SPANISH } from "./words/es.ts";
import { FRENCH } from "./words/fr.ts";
import { ITALIAN } from "./words/it.ts";
import { JAPANESE } from "./words/ja.ts";
import { POLISH } from "./words/pl.ts";
import { PORTUGUESE } from "./words/pt.ts";
import { RUSSIAN } from "./words/ru.ts";
import { TURKISH } from "./words/tr.ts";
import { UKRAINIAN } from "./words/uk.ts";
import { CHINESE } from "./words/zh.ts";
import { ENGLISH, type Words } from "./words/en.ts";

export { ENGLISH };

export const TRANSLATIONS: Readonly<Record<string, Words>> = {
  de: GERMAN,
  es: SPANISH,
  fr: FRENCH,
  it: ITALIAN,
  ja: JAPANESE,
  pl: POLISH,
  pt: PORTUGUESE,
  ru: RUSSIAN,
  tr: TURKISH,
  uk: UKRAINIAN,
  zh: CHINESE,
};
