// Fills a page's <tootback-comments> with what the element would draw.
import type { HiddenList } from "../../formats/hidden.ts";
import { ELEMENT_NAME, type Options, readOptions, threadRefOf } from "../../comments/options.ts";
import { sectionMarkup, type View } from "../../comments/section-markup.ts";
import { STYLES } from "../../comments/styles.ts";
import { placeComments, toCommentThread } from "../../comments/comments.ts";
import { createLocale, type Locale } from "../../comments/locale.ts";
import { rowForPage } from "../../formats/mapping.ts";
import type { ThreadRef, ThreadResult } from "../../formats/thread.ts";
import { ThreadServer } from "../../networks/thread-server.ts";
import { SECOND } from "../../runtime/time.ts";
import { messageOf } from "../../runtime/errors.ts";
import { asset } from "../assets.ts";
import { toHtml } from "../html.ts";
import type { Job } from "../job.ts";
import type { Page, Range } from "../page.ts";
import { findElements, type FoundElement } from "./find-elements.ts";
import { Mappings } from "./mappings.ts";
import { parseHtml } from "./parse-html.ts";

/** An element whose toot is known. */
export interface Section {
  readonly element: FoundElement;
  readonly content: Range;
  readonly options: Options;
  readonly ref: ThreadRef;
  readonly hidden: HiddenList;
}

/** By server, then by the toot's id. */
export type Results = ReadonlyMap<string, ReadonlyMap<string, ThreadResult>>;

/** So many pages wait, so that their toots are looked up in one request. */
export const BATCH_SIZE = 20;

const SHEET = asset("comments.css", Buffer.from(STYLES));
// Stands in for a missing site-url, which an element with a whole address in `status` or `post` does not need.
const NOWHERE = "https://site.invalid/";

export class Sections {
  readonly #job: Job;
  readonly #mappings: Mappings;
  readonly #servers = new Map<string, ThreadServer>();
  readonly #locales = new Map<string, Locale>();

  constructor(job: Job) {
    this.#job = job;
    this.#mappings = new Mappings(job);
  }

  async find(page: Page): Promise<Section[]> {
    const sections: Section[] = [];
    for (const element of findElements(page)) {
      const section = await this.#resolve(page, element);
      if (typeof section === "string") this.#job.report.leave("comment section", section, page.path);
      else sections.push(section);
    }
    return sections;
  }

  async fetch(sections: readonly Section[]): Promise<Results> {
    const { settings, runtime, report } = this.#job;
    const results = new Map<string, Map<string, ThreadResult>>();
    for (const origin of new Set(sections.map(({ ref }) => ref.server))) {
      // Whatever server a row names, the token is for mastodon-url alone.
      const token = origin === settings.mastodonUrl ? settings.mastodonToken : undefined;
      const options = { token, maxWait: settings.waitTimeout * SECOND, warn: (text: string) => report.warn(text) };
      const server = this.#servers.get(origin) ?? new ThreadServer(origin, runtime, options);
      this.#servers.set(origin, server);
      const refs = new Map(sections.flatMap(({ ref }) => (ref.server === origin ? [[ref.id, ref]] : [])));
      results.set(origin, await server.read([...refs.values()], { trustsCount: true }));
    }
    return results;
  }

  fill(page: Page, { element, content, options, ref, hidden }: Section, results: Results): void {
    const result = results.get(ref.server)?.get(ref.id);
    let view: View = { state: "deleted" };
    if (result?.state === "ok") {
      view = { state: "ready", thread: toCommentThread(result.thread, options.isPublicOnly), hidden };
      page.rendered.replies += placeComments(view.thread, hidden).length;
    } else if (result?.state !== "deleted") {
      return this.#job.report.leave("comment section", result?.reason ?? "its thread was not read", page.path);
    }
    // With load="click" the page promises to contact no other host, and an avatar would.
    const render = { locale: this.#localeFor(element, options), parseHtml, showsPictures: options.load !== "click" };
    const section = toHtml([sectionMarkup(view, { ...render, hasScripts: false })]);
    // Markdown puts the element in a paragraph. A block there would end both, unless an object stands between.
    const html = element.isInParagraph ? `<object class="tootback-frame">${section}</object>` : section;
    page.replace(content, this.#job.assets.link(SHEET, page) + html);
    page.rendered.sections += 1;
  }

  /** The section, or why it is left. */
  async #resolve(page: Page, element: FoundElement): Promise<Section | string> {
    const { settings, report } = this.#job;
    const mistake = (reason: string, warning: string): string => {
      report.warn(warning);
      return reason;
    };
    const { content, attributes } = element;
    if (!content) return mistake("it has no end tag", `${page.path}: add the end tag </${ELEMENT_NAME}>.`);
    const address = (settings.siteUrl ?? NOWHERE) + page.path.replace(/[%?#\\]/g, encodeURIComponent);
    let options: Options;
    try {
      options = readOptions((name) => attributes.get(name), address);
    } catch (error) {
      return mistake("an attribute is wrong", messageOf(error));
    }
    if ((!options.status && options.post.startsWith(NOWHERE)) || options.mapping?.startsWith(NOWHERE)) {
      return mistake("site-url is not set", "Comments are left as they were. Set site-url to the site's address.");
    }
    if (!options.status && !options.mapping && !settings.gistId) {
      return mistake("it names no gist", `Add gist="OWNER/GIST_ID" to <${ELEMENT_NAME}>, or set gist-id.`);
    }

    const mapped = await this.#mappings.for(options);
    if (!mapped) return "posts.csv or hidden.txt could not be read";
    if (options.status && !options.mapping && mapped.hidden.keys.size > 0) {
      report.warn(
        `Add gist="OWNER/GIST_ID" to <${ELEMENT_NAME} status>, or readers with scripts will see hidden replies.`,
      );
    }
    const row = options.status ? undefined : rowForPage(mapped.rows, options.post);
    const ref = options.status ?? (row && threadRefOf(row, options.instance ?? settings.mastodonUrl));
    if (ref) return { element, content, options, ref, hidden: mapped.hidden };
    return row
      ? mistake("its row names no server", "A row of posts.csv has no status_url. Set mastodon-url.")
      : "no toot is mapped to the page";
  }

  #localeFor({ language, attributes }: FoundElement, options: Options): Locale {
    const key = `${language} ${attributes.get("words")}`;
    const locale = this.#locales.get(key) ?? createLocale(language, options.words, true);
    this.#locales.set(key, locale);
    return locale;
  }
}
