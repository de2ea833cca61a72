import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ANSWER_MARK } from "../../src/networks/mastodon/mentions/answer-mark.ts";
import { threadOf } from "../../src/comments/comment-markup.ts";
import { parseHidden } from "../../src/formats/hidden.ts";
import { mayBeCut, placeComments } from "../../src/comments/thread.ts";
import { readToot, type Toot } from "../../src/comments/toot.ts";
import { createVoice } from "../../src/comments/voice.ts";
import { ENGLISH, TRANSLATIONS } from "../../src/comments/words.ts";

const server = "https://home.example";

function toot(id: string, parent?: string, fields: object = {}, by = "reader") {
  const account = { id: by, acct: `${by}@other.example` };
  const usual = { visibility: "public", created_at: "2026-01-01T00:00:00Z", url: `https://other.example/@${by}/${id}` };
  return readToot({ id, in_reply_to_id: parent, account, ...usual, ...fields }, server)!;
}

const ROOT = toot("0", undefined, {}, "blog");

function shown(replies: Toot[], { root = ROOT, hidden = "", isPublicOnly = false } = {}) {
  const drawing = { voice: createVoice("en", {}), parseHtml: () => [], isPublicOnly, showsPictures: true };
  const thread = threadOf({ server, url: server, root, replies, mayHaveMore: false }, drawing);
  return placeComments(thread, parseHidden(hidden)).map(({ comment }) => comment.id);
}

describe("which replies are shown", () => {
  it("is exactly those with nothing but shown replies above them, in any order of arrival", () => {
    const kind = fc.constantFrom(
      ...Array(8).fill("public"),
      ..."unlisted private direct local list mutuals_only PUBLIC local_only hidden absent missing".split(" "),
    );
    const plans = fc.array(fc.record({ kind, parent: fc.nat(), arrival: fc.nat() }), { maxLength: 40 });
    const property = fc.property(plans, fc.boolean(), (plan, isPublicOnly) => {
      const wanted = new Set(["0"]);
      const replies = plan.map(({ kind, parent, arrival }, index) => {
        const [id, parentId] = [String(index + 1), String(parent % (index + 1))];
        if (wanted.has(parentId) && (kind === "public" || (kind === "unlisted" && !isPublicOnly))) wanted.add(id);
        const special = {
          local_only: { local_only: true },
          hidden: {},
          absent: {},
          missing: { visibility: undefined },
        };
        return { kind, arrival, toot: toot(id, parentId, special[kind as "hidden"] ?? { visibility: kind }) };
      });
      const hidden = replies.flatMap(({ kind, toot }) => (kind === "hidden" ? toot.url : [])).join("\n");
      const given = replies.filter(({ kind }) => kind !== "absent").sort((a, b) => a.arrival - b.arrival);

      const ids = shown(
        given.map(({ toot }) => toot),
        { hidden, isPublicOnly },
      );

      expect(["0", ...ids].sort()).toEqual([...wanted].sort());
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });

  it.each([{ visibility: "private" }, { visibility: "direct" }, { local_only: true }])(
    "is none under a toot with %j",
    (fields) => {
      expect(shown([toot("1", "0")], { root: toot("0", undefined, fields) })).toEqual([]);
    },
  );

  it("survives loops, doubles and a chain of 4,096", () => {
    const loops = [toot("1", "0"), toot("1", "1"), toot("0", "1"), toot("2", "3"), toot("3", "2"), toot("1", "0")];
    expect(shown(loops)).toEqual(["1"]);
    expect(shown(Array.from({ length: 4096 }, (_, index) => toot(`${index + 1}`, `${index}`)))).toHaveLength(4096);
  });

  it("puts each reply after its parent, and the older of two first", () => {
    const at = (hour: number) => ({ created_at: `2026-01-01T0${hour}:00:00Z` });
    expect(shown([toot("3", "0", at(3)), toot("4", "1", at(4)), toot("1", "0", at(1))])).toEqual(["1", "4", "3"]);
  });
});

describe("the blog's automatic answers", () => {
  const mention =
    '<span class="h-card"><a href="https://other.example/@reader" class="u-url mention">@<span>reader</span></a></span>';
  const answer = (parent: string, content: string, by = "blog", visibility = "unlisted") =>
    toot("2", parent, { content, visibility }, by);
  const others = [toot("1", "0"), toot("3", "2"), toot("4", "1"), toot("5", "0")];

  it.each([
    `<p>${mention} ${ANSWER_MARK} 3 posts</p>`,
    `<p>${mention}</p><p>${ANSWER_MARK}</p>`,
    `${ANSWER_MARK} None`,
  ])("take the question and all beneath with them: %s", (content) => {
    expect(shown([...others, answer("1", content)])).toEqual(["5"]);
  });

  it("hide their question even where unlisted replies are left out", () => {
    expect(shown([...others, answer("1", ANSWER_MARK)], { isPublicOnly: true })).toEqual(["5"]);
  });

  it("cannot be forged by a reader, and are not any reply that holds the mark", () => {
    expect(shown([...others, answer("1", `${mention} ${ANSWER_MARK}`, "forger")])).toHaveLength(5);
    expect(shown([...others, answer("1", `${mention} Look ${ANSWER_MARK}`)])).toHaveLength(5);
  });

  it("do not hide the whole thread when one replies to the toot itself", () => {
    expect(shown([...others, answer("0", ANSWER_MARK)])).toEqual(["1", "4", "5"]);
  });
});

describe("whether there may be more", () => {
  const flat = (length: number) => Array.from({ length }, (_, index) => toot(`${index + 1}`, "0"));

  it("is so at the cap, and below it when a toot counts more replies than came", () => {
    expect(mayBeCut(ROOT, flat(60), "visitor")).toBe(true);
    expect(mayBeCut(ROOT, flat(59), "visitor")).toBe(false);
    expect(mayBeCut(ROOT, [toot("1", "0", { replies_count: 1 })], "visitor")).toBe(true);
    expect(mayBeCut(ROOT, flat(60), "token")).toBe(false);
    expect(mayBeCut(ROOT, flat(4096), "token")).toBe(true);
  });
});

describe("the translations", () => {
  it.each(Object.entries(TRANSLATIONS))("%s has every word, with its gap in the same ones", (_, lines) => {
    const hasGap = (text: string) => text.includes("{}");
    expect(lines.split("\n").map(hasGap)).toEqual(Object.values(ENGLISH).map(hasGap));
  });
});
