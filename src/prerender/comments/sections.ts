// Fills a page's <tootback-comments> with what the element would draw.
import { threadOf } from "../../comments/comment-markup.ts";
import type { HiddenList } from "../../formats/hidden.ts";
import { ELEMENT_NAME, type Options, readOptions, type Target, targetOf } from "../../comments/options.ts";
import { sectionMarkup, type View } from "../../comments/section-markup.ts";
import { STYLES } from "../../comments/styles.ts";
import { placeComments } from "../../comments/thread.ts";
import { createVoice, type Voice } from "../../comments/voice.ts";
import { rowForPage } from "../../formats/mapping.ts";
import { messageOf } from "../../runtime/errors.ts";
import { asset } from "../assets.ts";
import { toHtml } from "../html.ts";
import type { Job } from "../job.ts";
import type { Page, Range } from "../page.ts";
import { findElements, type FoundElement } from "./find-elements.ts";
import { Mappings } from "./mappings.ts";
import { parseHtml } from "./parse-html.ts";
import { BATCH_SIZE, type Reading, Server } from "./server.ts";

/** An element whose toot is known. */
export interface Section {
  readonly element: FoundElement;
  readonly content: Range;
  readonly options: Options;
  readonly target: Target;
  readonly hidden: HiddenList;
}

/** By server, then by the toot's id. */
export type Readings = ReadonlyMap<string, ReadonlyMap<string, Reading>>;

const SHEET = asset("comments.css", Buffer.from(STYLES));
// Stands in for a missing site-url, which an element with a whole address in `status` or `post` does not need.
const NOWHERE = "https://site.invalid/";

export class Sections {
  readonly #job: Job;
  readonly #mappings: Mappings;
  readonly #servers = new Map<string, Server>();
  readonly #voices = new Map<string, Voice>();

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

  async fetch(sections: readonly Section[]): Promise<Readings> {
    const readings = new Map<string, Map<string, Reading>>();
    for (const origin of new Set(sections.map(({ target }) => target.server))) {
      const server = this.#servers.get(origin) ?? new Server(origin, this.#job);
      this.#servers.set(origin, server);
      const ids = [...new Set(sections.flatMap(({ target }) => (target.server === origin ? target.id : [])))];
      const read: [string, Reading][] = [];
      while (ids.length > 0) read.push(...(await server.read(ids.splice(0, BATCH_SIZE))));
      readings.set(origin, new Map(read));
    }
    return readings;
  }

  fill(page: Page, { element, content, options, target, hidden }: Section, readings: Readings): void {
    const reading = readings.get(target.server)?.get(target.id);
    if (reading?.state !== "read" && reading?.state !== "deleted") {
      return this.#job.report.leave("comment section", reading?.reason ?? "its thread was not read", page.path);
    }
    const voice = this.#voiceFor(element, options);
    let view: View = { state: "deleted" };
    if (reading.state === "read") {
      // With load="click" the page promises to contact no other host, and an avatar would.
      const drawing = { voice, parseHtml, isPublicOnly: options.isPublicOnly, showsPictures: options.load !== "click" };
      view = { state: "ready", thread: threadOf({ ...target, ...reading }, drawing), hidden };
      page.rendered.replies += placeComments(view.thread, hidden).length;
    }
    const section = toHtml([sectionMarkup(view, { voice, hasScripts: false })]);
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
    const target = options.status ?? (row && targetOf(row, options.instance ?? settings.mastodonUrl));
    if (target) return { element, content, options, target, hidden: mapped.hidden };
    return row
      ? mistake("its row names no server", "A row of posts.csv has no status_url. Set mastodon-url.")
      : "no toot is mapped to the page";
  }

  #voiceFor({ language, attributes }: FoundElement, options: Options): Voice {
    const key = `${language} ${attributes.get("words")}`;
    const voice = this.#voices.get(key) ?? createVoice(language, options.words, true);
    this.#voices.set(key, voice);
    return voice;
  }
}
