import * as v from "valibot";
import type { Draft } from "../../formats/draft.ts";
import { composeToot, type Toot } from "./toot.ts";
import type { Delivery, PostRecord } from "../../ledger/ledger.ts";
import { indexByAddress, recordForLink, timeOf } from "../../ledger/records.ts";
import { jsonOf } from "../../net/json.ts";
import { TransientError, UserError } from "../../runtime/errors.ts";
import type { Runtime } from "../../net/runtime.ts";
import { DAY } from "../../runtime/time.ts";
import type { Wording } from "../../compose/wording.ts";
import {
  type Announcement,
  type Bundle,
  type Channel,
  KeySpent,
  type Receipt,
  Rejected,
  type Send,
} from "../network.ts";
import { attachImage } from "./image.ts";
import type { Session } from "./session.ts";
import { firstLink, referenceTo, StatusSchema } from "./status.ts";
import { basisOf, textDigest } from "./wrote.ts";

export const WRITE_TOOTS = { action: "post the toot", scope: "write:statuses" };
/** GoToSocial and Pleroma would otherwise follow the account's setting, which may be Markdown. */
export const PLAIN_TEXT = { contentType: "text/plain" };

export interface TootSettings extends Wording {
  readonly attachImage: boolean;
  readonly sensitive: boolean;
}

export class MastodonChannel implements Channel {
  readonly id: string;
  readonly name = "Mastodon";
  readonly #session: Session;
  readonly #settings: TootSettings;
  readonly #runtime: Runtime;
  readonly #everyPost: () => readonly PostRecord[];

  /** `everyPost` tells a link to a post from a link to another post on the same page. */
  constructor(session: Session, settings: TootSettings, runtime: Runtime, everyPost: () => readonly PostRecord[]) {
    this.id = session.channelId;
    this.#session = session;
    this.#settings = settings;
    this.#runtime = runtime;
    this.#everyPost = everyPost;
  }

  async find(announcements: readonly Announcement[]): Promise<Map<PostRecord, Receipt>> {
    const drafts = new Map(announcements.map(({ record, draft }) => [record, draft]));
    const posts = indexByAddress(this.#everyPost());
    // An old post with no date may have been tooted at any time.
    const starts = announcements.map(({ record }) =>
      !record.date && record.channels[this.id]?.requested
        ? -Infinity
        : Math.min(timeOf(record), Date.parse(record.firstSeen)),
    );
    const found = new Map<PostRecord, Receipt>();
    // Newest first, so that the oldest toot of each post is the one that stays.
    for await (const toot of this.#session.ownToots({ since: Math.min(...starts) - DAY, direct: true })) {
      const link = firstLink(toot);
      const record = link === undefined ? undefined : recordForLink(posts, link);
      const draft = record && drafts.get(record);
      if (!record || !draft) continue;
      // A direct message that links to a post is no announcement, unless that is how this post is announced.
      if (toot.visibility === "direct" && (draft.own?.visibility ?? this.#settings.visibility) !== "direct") continue;
      found.set(record, { ...referenceTo(toot), wrote: this.#wouldWrite(draft) });
    }
    return found;
  }

  describe({ draft }: Announcement): string {
    const { text, contentWarning, visibility, length } = this.#compose(draft);
    const image =
      this.#settings.attachImage && !draft.noImage
        ? [`image: ${draft.image?.url ?? "the page's og:image, if it has one"}`]
        : [];
    const facts = [
      `${length}/${this.#session.instance.rules.maxCharacters} characters`,
      visibility,
      `teaser: ${draft.teaserFrom}`,
    ];
    return `${contentWarning && `Content warning: ${contentWarning}\n\n`}${text}\n\n(${[...facts, ...image].join("; ")})`;
  }

  async prepare([{ draft }]: Bundle): Promise<Send> {
    const { api } = this.#session;
    const toot = this.#compose(draft);
    const image = this.#settings.attachImage ? await attachImage(draft, this.#session, this.#runtime) : undefined;
    const parameters = {
      ...PLAIN_TEXT,
      status: toot.text,
      visibility: toot.visibility,
      ...(toot.contentWarning && { spoilerText: toot.contentWarning }),
      ...(toot.language && { language: toot.language }),
      ...(image && { mediaIds: [image], sensitive: this.#settings.sensitive }),
    };
    return async (key) => {
      const requestInit = { headers: { "Idempotency-Key": key } };
      const response = await api.send(({ v1 }) => v1.statuses.create(parameters, { requestInit }));
      if (response.status === 404) {
        // A proxy with nothing behind it says 404 too, but not in JSON.
        const isReplay =
          this.#session.instance.rules.counting === "mastodon" && jsonOf(response, v.object({ error: v.string() }));
        throw new (isReplay ? KeySpent : TransientError)(`${api.host} answered 404 when asked to post the toot.`);
      }
      return { ...referenceTo(api.read(response, StatusSchema, WRITE_TOOTS)), wrote: this.#wouldWrite(draft) };
    };
  }

  #compose(draft: Draft): Toot {
    try {
      return composeToot(draft, this.#settings, this.#session.instance.rules);
    } catch (error) {
      throw error instanceof UserError ? new Rejected(error.problem, error.fix) : error;
    }
  }

  /** A toot that differs from this was written by hand, and is never edited. */
  #wouldWrite(draft: Draft): Delivery["wrote"] {
    try {
      return { text: textDigest(this.#compose(draft)), basis: basisOf(draft) };
    } catch (error) {
      if (error instanceof Rejected) return undefined;
      throw error;
    }
  }
}
