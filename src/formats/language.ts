const FORMER_CODES = new Map(Object.entries({ iw: "he", in: "id", ji: "yi" }));

/** The ISO 639-1 code in `de`, `pt-BR`, `en_US` or `deu`. */
export function languageCode(tag: string | undefined): string | undefined {
  const code = /^[a-z]{2,3}(?=$|[-_,.])/.exec(tag?.trim().toLowerCase() ?? "")?.[0];
  if (code === undefined || code.length === 2) return FORMER_CODES.get(code ?? "") ?? code;
  return /^[a-z]{2}\b/.exec(code === "fil" ? "tl" : (Intl.getCanonicalLocales(code)[0] ?? ""))?.[0];
}
