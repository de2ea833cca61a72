import * as v from "valibot";
import type { LengthRules } from "./length.ts";
import { MB } from "../../net/errors.ts";
import { type Http, isServerTrouble } from "../../net/http.ts";
import { jsonOf } from "../../net/json.ts";
import { TransientError, UserError } from "../../runtime/errors.ts";
import { MastodonApi } from "./api.ts";
import { recogniseSoftware, type Software } from "./software.ts";

export interface Instance {
  readonly software: Software;
  readonly rules: LengthRules;
  readonly images: {
    readonly types: readonly string[];
    readonly maxBytes: number;
    readonly maxPixels?: number;
    readonly maxCount: number;
    readonly maxAltLength: number;
  };
  readonly streamingUrl?: string;
}

const limit = v.fallback(v.optional(v.pipe(v.number(), v.minValue(1))), undefined);
const Description = v.object({
  version: v.string(),
  title: v.string(),
  source_url: v.nullish(v.string(), ""),
  // Akkoma gives its limits only here.
  max_toot_chars: limit,
  upload_limit: limit,
  description_limit: limit,
  urls: v.nullish(v.object({ streaming_api: v.nullish(v.string()) })),
  configuration: v.nullish(
    v.object({
      urls: v.nullish(v.object({ streaming: v.nullish(v.string()) })),
      statuses: v.nullish(
        v.object({ max_characters: limit, characters_reserved_per_url: limit, max_media_attachments: limit }),
      ),
      media_attachments: v.nullish(
        v.object({
          supported_mime_types: v.nullish(v.array(v.string())),
          image_size_limit: limit,
          image_matrix_limit: limit,
          description_limit: limit,
        }),
      ),
    }),
  ),
});

/** Asks with no token, so that a mistyped address is never sent one. */
export async function describeInstance(server: string, http: Http): Promise<Instance> {
  const api = new MastodonApi(server, undefined, http);
  let response = await api.send(({ v2 }) => v2.instance.fetch());
  if (response.status === 404) response = await api.send(({ v1 }) => v1.instance.fetch());
  if (isServerTrouble(response.status)) throw new TransientError(`${api.host} answered ${response.status}.`);

  const found = response.status === 200 ? jsonOf(response, Description) : undefined;
  if (!found) {
    throw new UserError(
      `${server} does not answer as a Mastodon server (status ${response.status} for its description). It was not sent the token.`,
      "set mastodon-url to the address at which you log in, such as https://mastodon.social.",
    );
  }
  const { origin } = new URL(response.url);
  if (origin !== server) {
    throw new UserError(
      `${server} redirects to ${origin}. It was not sent the token.`,
      `if that is your server, set mastodon-url to ${origin}.`,
    );
  }

  const { statuses, media_attachments: media, urls } = found.configuration ?? {};
  const software = recogniseSoftware(found.version, found.source_url);
  // Pleroma names only application/octet-stream, and takes any image.
  const imageTypes = media?.supported_mime_types?.filter((type) => type.startsWith("image/"));
  return {
    software,
    rules: {
      maxCharacters: statuses?.max_characters ?? found.max_toot_chars ?? 500,
      linkLength: statuses?.characters_reserved_per_url ?? 23,
      counting: software.countsLinksInFull ? "gotosocial" : "mastodon",
      markup: software.markup,
    },
    images: {
      types: imageTypes?.length ? imageTypes : ["image/jpeg", "image/png", "image/gif", "image/webp"],
      maxBytes: media?.image_size_limit ?? found.upload_limit ?? 8 * MB,
      maxPixels: media?.image_matrix_limit,
      maxCount: statuses?.max_media_attachments ?? 4,
      maxAltLength: media?.description_limit ?? found.description_limit ?? 1500,
    },
    streamingUrl: urls?.streaming ?? found.urls?.streaming_api ?? undefined,
  };
}
