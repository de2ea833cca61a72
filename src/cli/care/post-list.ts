import type { Delivery } from "../../ledger/ledger.ts";
import { MASTODON_MAPPING } from "../../formats/mapping-formats.ts";
import type { Row } from "../../formats/mapping.ts";
import type { Contents } from "../../ledger/merge.ts";
import { findFormat, timeOf } from "../../ledger/records.ts";
import { Rows } from "../../ledger/rows.ts";

type Standing = Pick<Delivery, "state" | "reason" | "statusId" | "statusUrl">;

export interface ListedPost extends Standing {
  readonly url: string;
  readonly title: string;
  readonly date?: string;
  readonly channels: Readonly<Record<string, Standing & Pick<Delivery, "at" | "run">>>;
}

const MOST_TELLING: readonly Delivery["state"][] = ["announced", "claimed", "queued", "filtered", "old"];

/** Newest first, then the rows that match no known post. */
export function listPosts(contents: Contents): ListedPost[] {
  const rows = new Rows(contents, MASTODON_MAPPING);
  const matched = new Set<Row | undefined>();
  const records = contents.ledger.posts.toReversed().sort((a, b) => timeOf(b) - timeOf(a));
  const posts = records.map(({ urls, title, date, channels }): ListedPost => {
    const ownRows = urls.map((url) => rows.for(url));
    for (const row of ownRows) matched.add(row);
    const standings = Object.entries(channels).map(
      ([id, { state, reason, statusId, statusUrl, at, run }]) =>
        [id, { state, reason, statusId, statusUrl, at, run }] as const,
    );
    const toots = standings.filter(([id]) => findFormat(id)).map(([, standing]) => standing);
    return {
      url: urls[0],
      title,
      date,
      ...standingOf(toots, ownRows.find(Boolean)),
      channels: Object.fromEntries(standings),
    };
  });
  const unmatched = contents.mappings.mastodon.rows.filter((row) => !matched.has(row));
  return [
    ...posts,
    ...unmatched.map((row) => ({ url: row.postUrl || row.slug, title: "", ...standingOf([], row), channels: {} })),
  ];
}

function standingOf(toots: readonly Standing[], row: Row | undefined): Standing {
  const recorded = row ? toots.find(({ statusId }) => statusId === row.statusId) : undefined;
  if (row && !recorded) {
    return {
      state: "announced",
      reason: "its row in posts.csv",
      statusId: row.statusId,
      statusUrl: row.statusUrl || undefined,
    };
  }
  const [first] = toots.toSorted((a, b) => MOST_TELLING.indexOf(a.state) - MOST_TELLING.indexOf(b.state));
  const { state, reason, statusId, statusUrl } = recorded ?? first ?? { state: "old" };
  const isUnmapped = state === "announced" && !row;
  return {
    state,
    reason: isUnmapped ? "its row was deleted, so its page shows no comments" : reason,
    statusId,
    statusUrl,
  };
}
