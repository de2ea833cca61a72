// `doctor`'s checks for posts that no run would ever mention.
import { readDate } from "../../blog/dates.ts";
import { isHugoUndated, type Post } from "../../blog/post.ts";
import { silencedBy } from "../../blog/source/describe.ts";
import { readSourceFiles, type SourceFile } from "../../blog/source/files.ts";
import { isTable, textOf, truthOf, withNestedKeys } from "../../blog/source/front-matter.ts";
import { Matcher } from "../../blog/source/matching.ts";
import { openSources } from "../../blog/sources.ts";
import { filterReason, withSourceTags } from "../../compose/filter.ts";
import { count } from "../../runtime/text.ts";
import { DAY } from "../../runtime/time.ts";
import { type Finding, ok, warn } from "./finding.ts";

// Feeds that are cut short have at least this many entries: the least that a generator lists by default.
const SHORTEST_CUT_FEED = 10;

/** Undefined for a page that is no post, such as "About". Generators differ in what they call the date. */
function dateOf({ data, parts }: SourceFile): number | undefined {
  const value = data.publishdate ?? data.pubdatetime ?? data.pubdate ?? data.date;
  const date = isTable(value) ? value.created : value;
  const inName = /(?:^|\/)(\d{4}-\d\d-\d\d)[-_][^/]*(?:\/index\.\w+)?$/.exec(parts.join("/"))?.[1];
  return (date instanceof Date ? date : readDate(textOf(date) ?? inName))?.getTime();
}

/** Finds the sources that are published, and recent enough for a feed, but in none. */
export function checkSources(
  folder: string,
  feeds: readonly { readonly posts: readonly Post[] }[],
  now: number,
): Finding[] {
  const files = readSourceFiles(folder);
  const posts = feeds.flatMap((feed) => feed.posts);
  const matcher = new Matcher(files);
  const listed = new Set(posts.flatMap((post) => matcher.find(post).files));
  if (posts.length > 0 && listed.size === 0) {
    return [
      warn(
        `No post of the feed has its source in ${folder}, so no front matter is obeyed.`,
        "set posts-dir to the folder of the posts' sources.",
      ),
    ];
  }
  // What is older than the end of a full feed may have fallen off it.
  const ends = feeds
    .filter((feed) => feed.posts.length >= SHORTEST_CUT_FEED)
    .map((feed) =>
      feed.posts.reduce(
        (oldest, post) => (isHugoUndated(post) ? oldest : Math.min(oldest, post.published?.getTime() ?? oldest)),
        now,
      ),
    );
  const oldestListed = Math.min(...[...listed].map((file) => dateOf(file) ?? now), now);
  const since = ends.length > 0 ? Math.max(...ends) + DAY : Math.min(oldestListed, now - 365 * DAY);

  const isPublished = (file: SourceFile): boolean => {
    const { data, parts } = file;
    const isPartial = parts.some((part) => part.startsWith("_") && part !== "_posts");
    if (isPartial || file.problem || truthOf(data.unlisted) || truthOf(data.hidden)) return false;
    return silencedBy(withNestedKeys(data)) === undefined;
  };
  const missing = files.filter((file) => {
    const date = dateOf(file);
    return !listed.has(file) && date !== undefined && date >= since && date <= now && isPublished(file);
  });
  if (missing.length === 0) return [ok(`Every recent post in ${folder} is in a feed.`)];
  const names = missing.slice(0, 5).map(({ path }) => path);
  return [
    warn(
      `${count(missing.length, "published source")} in no feed, and so never announced: ${names.join(", ")}${missing.length > names.length ? ", …" : "."}`,
      "deploy the blog if it is new. Otherwise add its section's or language's feed to `feed`, or write `mastodon: false` in it.",
    ),
  ];
}

/** A rule that matches nothing is most often misspelt. */
export async function checkFilters(
  {
    include,
    exclude,
    postsDir,
  }: Readonly<{ include: readonly string[]; exclude: readonly string[]; postsDir?: string }>,
  posts: readonly Post[],
): Promise<Finding[]> {
  const sources = postsDir === undefined ? undefined : await openSources(postsDir, posts);
  const tagged = posts.map((post) => withSourceTags(post, sources?.match(post).source));
  const passing = (filter: { include: readonly string[]; exclude: readonly string[] }): number =>
    tagged.filter((post) => filterReason(post, filter) === undefined).length;
  const findings = Object.entries({ include, exclude }).flatMap(([name, rules]) =>
    rules
      .filter((rule) => passing({ include: [rule], exclude: [] }) === 0)
      .map((rule) => {
        const lacksTags = /^tag:/i.test(rule) && tagged.every(({ tags }) => tags.length === 0);
        const fix = lacksTags
          ? "the feed has no tags, so set posts-dir, where they are read from the front matter."
          : `check its spelling. A path starts at the host's root, as in ${new URL(posts[0]?.url ?? "https://blog.example/").pathname}`;
        return warn(`The rule ${rule} of "${name}" matches none of the feed's ${count(posts.length, "post")}.`, fix);
      }),
  );
  const passed = passing({ include, exclude });
  const text = `"include" and "exclude" let ${passed} of the feed's ${count(posts.length, "post")} through.`;
  if (findings.length > 0) return findings;
  return [passed > 0 ? ok(text) : warn(text, "narrow the rules, or no post is announced.")];
}
