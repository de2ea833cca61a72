import type { PostSource } from "../blog/post-source.ts";
import { isHugoUndated, type Post } from "../blog/post.ts";
import { readFeed } from "../blog/read-feed.ts";
import type { Draft } from "../formats/draft.ts";
import { filterReason, withSourceTags } from "../compose/filter.ts";
import { DEFAULT_RULES, type LengthRules } from "../networks/mastodon/length.ts";
import { makeDraft } from "../compose/make-draft.ts";
import { composeToot, type Toot } from "../networks/mastodon/toot.ts";
import { UsageError, UserError } from "../runtime/errors.ts";
import { count } from "../runtime/text.ts";
import { FEED } from "../settings/announce.ts";
import { allOptional, oneOf, optional, toggle, wholeNumber } from "../settings/values.ts";
import type { Wording } from "../compose/wording.ts";
import { WORDING } from "../settings/wording.ts";
import { defineCommand } from "./command.ts";
import { fromWorkflow } from "./store-settings.ts";
import type { Terminal } from "./terminal.ts";

interface Preview {
  readonly draft: Draft;
  readonly toot?: Toot;
  /** The post's file under `posts-dir`; null if none was found there. */
  readonly file?: string | null;
  /** Why a run would send no toot for this post. */
  readonly skipped?: string;
  /** What the owner must put right first. */
  readonly problem?: string;
}

const GOTOSOCIAL_LIMIT = 5000;

const SETTINGS = {
  ...allOptional(FEED),
  ...WORDING,
  maxCharacters: {
    description: "The server's limit for a toot. By default 500, or 5000 for GoToSocial.",
    parse: optional(wholeNumber(1, 1_000_000)),
  },
  counting: {
    description: "Count as `mastodon` does, with every link as 23 characters, or as `gotosocial` does.",
    default: "mastodon",
    parse: oneOf(["mastodon", "gotosocial"]),
  },
  json: toggle("Print a JSON list, with `url`, `title`, `published`, `teaser` and `text` for every post."),
};

export const command = defineCommand<typeof SETTINGS>({
  operands: "[FEED...]",
  defaults: fromWorkflow,
  settings: SETTINGS,
  async run({ settings, operands, runtime: { http }, terminal }) {
    const { counting, postsDir } = settings;
    const usualLimit = counting === "gotosocial" ? GOTOSOCIAL_LIMIT : DEFAULT_RULES.maxCharacters;
    const rules = { ...DEFAULT_RULES, counting, maxCharacters: settings.maxCharacters ?? usualLimit };

    const feeds = operands.length > 0 ? operands : settings.feed;
    if (!feeds) throw new UsageError(["Missing: FEED. Name a feed's address, a site's address or a file."]);
    const posts: Post[] = [];
    for (const source of feeds) {
      const feed = await readFeed(source, { http, workspace: process.cwd() });
      for (const warning of feed.warnings) terminal.warn(warning);
      posts.push(...feed.posts);
    }
    const sources = postsDir ? await (await import("../blog/sources.ts")).openSources(postsDir, posts) : undefined;
    const previews = posts.map((post) => {
      const { source, problem, warning } = sources?.match(post) ?? {};
      if (warning) terminal.warn(warning);
      const preview = previewOf(post, source, settings, rules);
      return problem ? { draft: preview.draft, problem } : { ...preview, file: sources && (source?.path ?? null) };
    });

    if (settings.json) terminal.printJson(previews.map(asJson));
    else show(previews, rules, terminal);
    const problems = previews.flatMap(({ problem }) => problem ?? []);
    for (const problem of new Set(problems)) terminal.error(problem);
    return problems.length === 0;
  },
});

function previewOf(post: Post, source: PostSource | undefined, wording: Wording, rules: LengthRules): Preview {
  const draft = makeDraft(post, wording, source);
  const skipped = whySkipped(post, source, wording);
  try {
    return { draft, skipped, toot: composeToot(draft, wording, rules) };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return skipped ? { draft, skipped } : { draft, problem: error.message };
  }
}

function whySkipped(post: Post, source: PostSource | undefined, wording: Wording): string | undefined {
  if (source?.silenced) return `${source.path} has ${source.silenced}`;
  if (source?.toot) return `${source.path} names its toot, ${source.toot}`;
  if (isHugoUndated(post)) return "it is dated year 1, Hugo's mark of a page with no date";
  return filterReason(withSourceTags(post, source), wording);
}

function asJson({ draft, toot, file, skipped, problem }: Preview): object {
  const { url, title, published = null, teaser, teaserFrom, image } = draft;
  const { text = "", ...rest } = toot ?? {};
  return { url, title, published, teaser, text, ...rest, teaserFrom, image, file, skipped, problem };
}

function show(previews: readonly Preview[], rules: LengthRules, terminal: Terminal): void {
  for (const { draft, toot, file, skipped } of previews) {
    terminal.print([draft.day, draft.url].filter(Boolean).join("  "), "bold");
    if (toot && !skipped) {
      if (toot.contentWarning) terminal.print(`  │ Content warning: ${toot.contentWarning}\n  │`, "yellow");
      terminal.print(toot.text.replace(/^/gm, "  │ ").replace(/ $/gm, ""));
      const facts = [`${toot.length}/${rules.maxCharacters} characters`, toot.visibility, toot.language];
      terminal.print(`  ${[...facts, `teaser from ${draft.teaserFrom}`].filter(Boolean).join(", ")}`, "dim");
      if (file === null) terminal.print("  No source file was found for it.", "yellow");
    } else terminal.print(`  No toot: ${skipped ?? "see the error below"}.`, "yellow");
    terminal.print();
  }
  terminal.print(`${count(previews.length, "post")}. Nothing was sent.`);
}
