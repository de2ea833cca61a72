import * as v from "valibot";

export const VISIBILITIES = ["public", "unlisted", "private", "direct"] as const;
export type Visibility = (typeof VISIBILITIES)[number];

const text = v.optional(v.string());

/** All that a post's toot needs, as plain JSON. A queued post keeps its draft in the ledger, so this is a stored format. */
export const DraftSchema = v.looseObject({
  url: v.string(),
  title: v.string(),
  /** Plain prose, paragraphs apart by a blank line. */
  teaser: v.string(),
  /** Where the teaser came from, in words for the owner. */
  teaserFrom: v.string(),
  tags: v.array(v.string()),
  /** The start of the post as plain prose. Kept only when a template asks for `{content}`. */
  content: text,
  published: text,
  /** The day of `published` in the author's time zone. */
  day: text,
  author: text,
  blog: text,
  language: text,
  image: v.optional(v.object({ url: v.string(), alt: text })),
  /** The front matter asks for no image, not even that of the page. */
  noImage: v.optional(v.boolean()),
  /** What the post's front matter sets for this toot alone. */
  own: v.optional(
    v.looseObject({
      text,
      blueskyText: text,
      contentWarning: text,
      visibility: v.optional(v.picklist(VISIBILITIES)),
      language: text,
      hashtags: v.optional(v.array(v.string())),
    }),
  ),
});

export type Draft = v.InferOutput<typeof DraftSchema>;
