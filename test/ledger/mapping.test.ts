import fc from "fast-check";
import { expect, it } from "vitest";
import { formatMapping } from "../../src/formats/format-mapping.ts";
import { MASTODON_MAPPING } from "../../src/formats/mapping-formats.ts";
import { parseMapping } from "../../src/formats/mapping.ts";
import { readMapping } from "../../src/ledger/read-mapping.ts";

const read = (text: string) => readMapping(text, MASTODON_MAPPING);

const ID = "113456789012345678";
const TOOT = `https://social.example/@blog/${ID}`;
const ROW = {
  statusId: ID,
  slug: "a",
  postUrl: "https://blog.example/a/",
  statusUrl: TOOT,
  postedAt: "2026-01-02T03:04:05.000Z",
};
const HEADER = "status_id,slug,post_url,status_url,posted_at";
const LINE = Object.values(ROW).join();
const CLEAN = `${HEADER}\n${LINE}\n`;

it.each(
  Object.entries({
    "as written": CLEAN,
    "with a byte order mark and CRLF": `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`,
    "with old Mac line ends": CLEAN.replaceAll("\n", "\r"),
    "with semicolons": `sep=;\n${CLEAN.replaceAll(",", ";")}`,
    "with tabs": CLEAN.replaceAll(",", "\t"),
    "with spaces and quotes": CLEAN.replace(/[^,\n]+/g, ' "$&" '),
    "with no header": LINE,
    "with a title, blank rows and a comment": `My toots,,,,\n\n${HEADER}\n,,,,\n# from 2026\n${LINE}\n\n`,
    "with its columns reordered and retitled": `Slug,Status ID,Posted At,Status URL,Post URL\na,${ID},${ROW.postedAt},${TOOT},${ROW.postUrl}`,
    "with empty columns at the end": CLEAN.replaceAll("\n", ",,\n"),
    "with an id that a spreadsheet shortened": CLEAN.replace(`\n${ID}`, "\n1.13457E+17"),
    "with an id that a spreadsheet rounded": CLEAN.replace(`\n${ID}`, "\n113456789012346000"),
    "with an id guarded as text": CLEAN.replace(`\n${ID}`, `\n'${ID}`),
  }),
)("reads posts.csv %s", (_, text) => {
  expect(read(text).rows).toEqual([ROW]);
});

it.each(["", "MastodonID,BlogSlug\n", "toot,page\n"])("reads two columns under the header %j", (header) => {
  expect(read(`${header}${ID},2023-11-14-hello-\n01MAMVKKKAV3QV6W87J9SKRH28,b`).rows).toMatchObject([
    { statusId: ID, slug: "2023-11-14-hello-", postUrl: "" },
    { statusId: "01MAMVKKKAV3QV6W87J9SKRH28", slug: "b" },
  ]);
});

it.each([
  ["soon,b", '"soon" is not a toot\'s id'],
  ["123", "it names no post"],
  ["123,b,javascript:alert(1)", "is not an address"],
])("names the line and the cause for %s, or passes it over for a page", (line, cause) => {
  expect(() => read(CLEAN + line)).toThrow(new RegExp(`Line 3 .*${cause}`));
  expect(parseMapping(CLEAN + line, MASTODON_MAPPING).rows).toEqual([ROW]);
});

it.each(["this is no table", "<html>\n<p>Not found, sorry</p>\n</html>"])(
  "does not take %j for an empty file",
  (text) => {
    expect(() => read(text)).toThrow(/Line \d of posts.csv/);
  },
);

it("writes back the owner's columns and notes, with the header first", () => {
  const written = formatMapping(read(`My toots\n${HEADER},note\n${LINE},"a, b"\n`));
  expect(written).toBe(`${HEADER},note\n${LINE},"a, b"\n# My toots,,,,,\n`);
  expect(formatMapping(read(written))).toBe(written);
});

it("reads back any slug that it writes, and writes none as a formula", () => {
  const slugs = fc
    .string({ unit: fc.constantFrom(...Array.from("ab1é=+-@'\",;| #")), minLength: 1 })
    .filter((slug) => slug === slug.trim());
  const property = fc.property(fc.array(slugs, { minLength: 1 }), (some) => {
    const rows = some.map((slug) => ({ ...ROW, slug }));
    const text = formatMapping({ rows, extraColumns: [], notes: [] });
    expect(read(text).rows).toEqual(rows);
    expect(text).not.toMatch(/^\d+,"?[-=+@]/m);
  });
  fc.assert(property, { seed: 2026, numRuns: 500 });
});
