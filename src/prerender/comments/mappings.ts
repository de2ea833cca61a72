// Reads posts.csv and hidden.txt, once for each place that the site's elements name.
import {
  HIDDEN_FILE,
  type HiddenList,
  NOTHING_HIDDEN,
  parseHidden,
  unclearLinesWarning,
} from "../../formats/hidden.ts";
import type { Options } from "../../comments/options.ts";
import { MASTODON_MAPPING } from "../../formats/mapping-formats.ts";
import { indexRows, MAPPING_FILE, parseMapping, type Row } from "../../formats/mapping.ts";
import { problemOf } from "../../networks/thread-server.ts";
import { messageOf, TransientError } from "../../runtime/errors.ts";
import { decodeSavedText } from "../../runtime/text.ts";
import type { Job } from "../job.ts";
import { PUBLIC_API } from "../../github/client.ts";
import { openGist } from "./gist.ts";

export interface MappingFiles {
  readonly rows: ReadonlyMap<string, Row>;
  readonly hidden: HiddenList;
}

type Texts = readonly [mapping: string | undefined, hidden: string | undefined];

export class Mappings {
  readonly #job: Job;
  readonly #read = new Map<string, MappingFiles | undefined>();

  constructor(job: Job) {
    this.#job = job;
  }

  /** `undefined`, after a warning, if either file cannot be read: without hidden.txt no reply may be written. */
  async for(options: Options): Promise<MappingFiles | undefined> {
    const { settings, report } = this.#job;
    const given = settings.gistId?.id;
    // The element's own mapping has its own hidden.txt, unless it is that gist's raw address.
    const gistId = options.gistId ?? (given && (options.mapping?.includes(given) ?? true) ? given : undefined);
    const place = gistId ? `gist ${gistId}` : options.mapping;
    if (!place) return { rows: new Map(), hidden: NOTHING_HIDDEN };
    if (this.#read.has(place)) return this.#read.get(place);

    let mapped: MappingFiles | undefined;
    try {
      const [mapping, hidden] = await (gistId ? this.#fromGist(gistId, options) : this.#fromAddress(place));
      if (mapping === undefined && !options.status) report.warn(`There is no ${MAPPING_FILE} at ${place}.`);
      const { rows } = parseMapping(mapping ?? "", MASTODON_MAPPING);
      mapped = { rows: indexRows(rows), hidden: parseHidden(hidden ?? "") };
      const unclear = unclearLinesWarning(mapped.hidden);
      if (unclear) report.warn(unclear);
    } catch (error) {
      report.warn(`Comments are left as they were, because ${place} cannot be read. ${problemOf(error)}`);
    }
    this.#read.set(place, mapped);
    return mapped;
  }

  /** The API has the newest files. The raw address lags by minutes, but has no limit that runners share. */
  async #fromGist(id: string, { gistId, mapping }: Options): Promise<Texts> {
    const { environment, runtime } = this.#job;
    const apiUrl = environment.GITHUB_API_URL || PUBLIC_API;
    try {
      const read = await openGist(apiUrl, id, this.#job);
      return [await read(MAPPING_FILE), await read(HIDDEN_FILE)];
    } catch (error) {
      const isSameGist = gistId ? apiUrl === PUBLIC_API : mapping?.includes(id);
      if (!(error instanceof TransientError) || !mapping || !isSameGist) throw error;
      runtime.log.info(`${messageOf(error)} Reading the gist's raw files instead.`);
      return this.#fromAddress(mapping);
    }
  }

  async #fromAddress(mapping: string): Promise<Texts> {
    return [await this.#file(mapping), await this.#file(new URL(HIDDEN_FILE, mapping).href)];
  }

  async #file(url: string): Promise<string | undefined> {
    const { settings, site, runtime } = this.#job;
    if (settings.siteUrl && url.startsWith(settings.siteUrl)) {
      const bytes = site.find(decodeURIComponent(url.slice(settings.siteUrl.length).replace(/[?#].*/, "")));
      return bytes && decodeSavedText(bytes);
    }
    const { status, body } = await runtime.http.request({ url });
    if (status === 404) return undefined;
    const text = decodeSavedText(body);
    if (status !== 200 || /^\s*<(?:!|html|head)/i.test(text))
      throw new Error(`${url} answers ${status}, not with the file.`);
    return text;
  }
}
