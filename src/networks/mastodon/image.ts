import * as v from "valibot";
import { cutText } from "../../compose/cut.ts";
import type { Draft } from "../../formats/draft.ts";
import { Interrupted, messageOf } from "../../runtime/errors.ts";
import type { Runtime } from "../../net/runtime.ts";
import { MINUTE, SECOND } from "../../runtime/time.ts";
import { imageOf } from "../../blog/post-image.ts";
import type { Session } from "./session.ts";

const UPLOAD = { action: "take the image", scope: "write:media" };
const Attachment = v.object({ id: v.string(), url: v.nullish(v.string()) });
const PROCESSING_LIMIT = MINUTE;

// Hosts often name the wrong type, and answer for a missing image with a page.
const SIGNATURES: Readonly<Record<string, RegExp>> = {
  "image/jpeg": /^\xff\xd8\xff/,
  "image/png": /^\x89PNG/,
  "image/gif": /^GIF8/,
  "image/webp": /^RIFF.{4}WEBP/s,
  "image/avif": /^.{4}ftypavi/s,
  "image/heic": /^.{4}ftyphei/s,
};

/** Uploads the post's image, and resolves with its id. If there is none, or it fails, the toot goes without. */
export async function attachImage(draft: Draft, session: Session, runtime: Runtime): Promise<string | undefined> {
  try {
    const image = await imageOf(draft, runtime.http);
    if (!image) return undefined;
    const id = await upload(await download(new URL(image.url), session, runtime), image.alt ?? "", session, runtime);
    if (!image.alt)
      runtime.log.warn(
        `The image of ${draft.url} has no alt text. Give it one in the front matter or as og:image:alt.`,
      );
    return id;
  } catch (error) {
    if (error instanceof Interrupted) throw error;
    runtime.log.warn(`The toot for ${draft.url} goes without its image: ${messageOf(error)}`);
    return undefined;
  }
}

async function download(url: URL, { instance, api }: Session, { http }: Runtime): Promise<File> {
  const limit = { what: `an image on ${api.host}`, bytes: instance.images.maxBytes, fix: "use a smaller image." };
  const { status, body } = await http.request({ url, limit });
  if (status !== 200) throw new Error(`${url.href} answered ${status}.`);
  const start = body.toString("latin1", 0, 16);
  const type = instance.images.types.find((name) => SIGNATURES[name]?.test(start));
  if (!type) throw new Error(`${url.href} is not an image of a kind that ${api.host} takes, such as JPEG or PNG.`);
  return new File([new Uint8Array(body)], type.replace("/", "."), { type });
}

async function upload(file: File, alt: string, { api, instance }: Session, { clock }: Runtime): Promise<string> {
  const description = cutText(alt, (text) => Array.from(text).length <= instance.images.maxAltLength);
  let media = await api.ask(({ v2 }) => v2.media.create({ file, description, skipPolling: true }), Attachment, UPLOAD);
  const deadline = clock.now() + PROCESSING_LIMIT;
  const { id } = media;
  while (!media.url) {
    if (clock.now() > deadline) throw new Error(`${api.host} had not processed it after a minute.`);
    await clock.sleep(2 * SECOND);
    media = await api.ask(({ v1 }) => v1.media.$select(id).fetch(), Attachment, UPLOAD);
  }
  return id;
}
