import * as v from "valibot";
import type { Toot } from "./toot.ts";
import { PLAIN_TEXT, WRITE_TOOTS } from "./channel.ts";
import { READ_TOOTS, type Session } from "./session.ts";
import { StatusSchema } from "./status.ts";
import { textDigest } from "./wrote.ts";

const Source = v.object({ text: v.string(), spoiler_text: v.nullish(v.string(), "") });

export type EditOutcome =
  | { readonly kind: "edited"; readonly written: string }
  | { readonly kind: "changed by hand" | "deleted" };

/** Gives a toot new text, if it still reads as we wrote it (`written` is that text's digest). */
export async function editToot(session: Session, id: string, written: string, toot: Toot): Promise<EditOutcome> {
  const { api } = session;
  const source = await api.askIfThere(({ v1 }) => v1.statuses.$select(id).source.fetch(), Source, READ_TOOTS);
  const status = source && (await session.status(id));
  if (!source || !status) return { kind: "deleted" };
  const current = textDigest({ text: source.text, contentWarning: source.spoiler_text });
  const contentWarning = toot.contentWarning || source.spoiler_text;
  const edited = { kind: "edited", written: textDigest({ text: toot.text, contentWarning }) } as const;
  // An earlier run may have made this edit and died before it could say so.
  if (current === edited.written) return edited;
  if (current !== written) return { kind: "changed by hand" };

  // An edit removes whatever it leaves out.
  const parameters = {
    ...PLAIN_TEXT,
    status: toot.text,
    spoilerText: contentWarning,
    mediaIds: status.media_attachments.map((media) => media.id),
    sensitive: status.sensitive,
    ...(status.language && { language: status.language }),
  };
  await api.ask(({ v1 }) => v1.statuses.$select(id).update(parameters), StatusSchema, {
    ...WRITE_TOOTS,
    action: "edit the toot",
  });
  return edited;
}
