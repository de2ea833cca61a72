import type { Drafting } from "../../announce/drafting.ts";
import type { Post } from "../../blog/post.ts";
import { referenceTo } from "../../networks/mastodon/status.ts";
import type { Session } from "../../networks/mastodon/session.ts";
import type { Contents } from "../../ledger/merge.ts";
import { Rows } from "../../ledger/rows.ts";
import { tootReferenceIn } from "../../formats/status-address.ts";
import type { Log } from "../../runtime/log.ts";

export interface Mapped {
  readonly url: string;
  readonly statusUrl: string;
}

/** Gives a row to each post whose front matter names its toot. */
export async function adoptFrontMatter(
  contents: Contents,
  posts: readonly Post[],
  { match }: Drafting,
  session: Session,
  log: Log,
): Promise<Mapped[]> {
  const rows = new Rows(contents);
  const mapped: Mapped[] = [];
  for (const [index, post] of posts.entries()) {
    log.progress(`Reading the source of post ${index + 1} of ${posts.length}`);
    const { source, problem, warning } = match(post);
    for (const message of [problem, warning]) if (message) log.warn(message);
    const named = source?.toot === undefined || rows.for(post.url) ? undefined : tootReferenceIn(source.toot);
    if (!named) continue;
    const found = named.statusUrl ? undefined : await session.status(named.statusId);
    const toot = found ? referenceTo(found) : named;
    if (toot.statusUrl) {
      rows.put(post.url, toot);
      mapped.push({ url: post.url, statusUrl: toot.statusUrl });
    } else
      log.warn(
        `${source?.path} names the toot ${toot.statusId}, which ${session.api.host} does not have. Write its whole address there.`,
      );
  }
  rows.commit();
  return mapped;
}

/** Completes the rows that have only an id and a slug, from their toots. Resolves with how many it completed. */
export async function completeRows(contents: Contents, session: Session, log: Log): Promise<number> {
  const incomplete = contents.mapping.rows.filter(({ statusUrl }) => statusUrl === "");
  let completed = 0;
  for (const [index, row] of incomplete.entries()) {
    log.progress(`Looking up toot ${index + 1} of ${incomplete.length}`);
    const toot = await session.status(row.statusId);
    if (!toot) continue;
    const rows = contents.mapping.rows.map((other) => (other === row ? { ...row, ...referenceTo(toot) } : other));
    contents.mapping = { ...contents.mapping, rows };
    completed += 1;
  }
  return completed;
}
