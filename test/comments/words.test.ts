import { describe, expect, it } from "vitest";
import { createLocale } from "../../src/comments/locale.ts";
import { ENGLISH, TRANSLATIONS } from "../../src/comments/words.ts";

const formsOf = (word: string | object) => (typeof word === "string" ? word.split("|") : Object.values(word));

describe("the words", () => {
  it("come in at least twelve languages", () => {
    expect(["en", ...Object.keys(TRANSLATIONS)].length).toBeGreaterThanOrEqual(12);
  });

  it.each(Object.entries(TRANSLATIONS))(
    "in %s are all there, with a gap in every form of the same ones",
    (_, words) => {
      const gaps = (all: object) =>
        Object.entries(all).map(([key, word]) => [key, [...new Set(formsOf(word).map((form) => form.includes("{}")))]]);
      expect(gaps(words)).toEqual(gaps(ENGLISH));
    },
  );

  it.each([
    ["en", [0, 1, 2], "0 comments, 1 comment, 2 comments"],
    ["fr", [0, 1, 2], "0 commentaire, 1 commentaire, 2 commentaires"],
    [
      "pl",
      [1, 2, 5, 12, 21, 22],
      "1 komentarz, 2 komentarze, 5 komentarzy, 12 komentarzy, 21 komentarzy, 22 komentarze",
    ],
    ["ru", [1, 3, 11, 21], "1 комментарий, 3 комментария, 11 комментариев, 21 комментарий"],
    ["uk-UA", [1, 4, 14, 101], "1 коментар, 4 коментарі, 14 коментарів, 101 коментар"],
    ["pt-BR", [1, 2], "1 comentário, 2 comentários"],
    ["zh-CN", [1, 2], "1 条评论, 2 条评论"],
    ["de", [1000], "1.000 Kommentare"],
  ])("count rightly in %s", (language, amounts, expected) => {
    const locale = createLocale(language, undefined);
    expect(amounts.map((amount) => locale.count("comments", amount)).join(", ")).toBe(expected);
  });

  it("take the owner's plural forms by name, and pass over what is no word", () => {
    const locale = createLocale("cs", { likes: { one: "{} lajk", few: "{} lajky", other: "{} lajků" }, reply: 7 });
    expect([1, 3, 5].map((amount) => locale.count("likes", amount))).toEqual(["1 lajk", "3 lajky", "5 lajků"]);
    expect(locale.word("reply")).toBe("Reply");
  });
});
