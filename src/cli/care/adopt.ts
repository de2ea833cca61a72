import type { FindSource } from "../../announce/facts.ts";
import type { Post } from "../../blog/post.ts";
import type { Account } from "../../networks/network.ts";
import { formatOf } from "../../ledger/records.ts";
import type { Contents } from "../../ledger/merge.ts";
import { Rows } from "../../ledger/rows.ts";
import type { Log } from "../../runtime/log.ts";

export interface Mapped {
  readonly url: string;
  readonly statusUrl: string;
}

/** Gives a row to each post whose front matter names its toot. */
export async function adoptFrontMatter(
  contents: Contents,
  posts: readonly Post[],
  findSource: FindSource,
  account: Account,
  log: Log,
): Promise<Mapped[]> {
  const format = formatOf(account.key);
  const rows = new Rows(contents, format);
  const mapped: Mapped[] = [];
  for (const [index, post] of posts.entries()) {
    log.progress(`Reading the source of post ${index + 1} of ${posts.length}`);
    const { source, problem, warning } = findSource(post);
    for (const message of [problem, warning]) if (message) log.warn(message);
    const named = source?.toot === undefined || rows.for(post.url) ? undefined : format.referenceIn(source.toot);
    if (!named) continue;
    const found = named.statusUrl ? undefined : await account.get(named.statusId);
    const toot = found?.reference ?? named;
    if (toot.statusUrl) {
      rows.put(post.url, toot);
      mapped.push({ url: post.url, statusUrl: toot.statusUrl });
    } else
      log.warn(
        `${source?.path} names the toot ${toot.statusId}, which the server does not have. Write its whole address there.`,
      );
  }
  rows.commit();
  return mapped;
}

/** Completes the rows that have only an id and a slug, from their toots. Resolves with how many it completed. */
export async function completeRows(contents: Contents, account: Account, log: Log): Promise<number> {
  const { network } = formatOf(account.key);
  const incomplete = contents.mappings[network].rows.filter(({ statusUrl }) => statusUrl === "");
  let completed = 0;
  for (const [index, row] of incomplete.entries()) {
    log.progress(`Looking up toot ${index + 1} of ${incomplete.length}`);
    const toot = await account.get(row.statusId);
    if (!toot) continue;
    const rows = contents.mappings[network].rows.map((other) =>
      other === row ? { ...row, ...toot.reference } : other,
    );
    contents.mappings[network] = { ...contents.mappings[network], rows };
    completed += 1;
  }
  return completed;
}
