// The element's attributes, which the prerender step reads too.
import { MAPPING_FILE, type Row } from "../formats/mapping.ts";
import { statusIdIn } from "../formats/status-address.ts";
import { webUrl } from "../formats/hosts.ts";
import { parseJson } from "../formats/json-fields.ts";
import type { ThreadRef } from "../formats/thread.ts";
import { UserError } from "../runtime/errors.ts";

export const ELEMENT_NAME = "tootback-comments";
export const ATTRIBUTES = ["gist", "mapping", "status", "post", "instance", "load", "visibility", "words"] as const;

export interface Options {
  readonly gistId?: string;
  /** The address of `posts.csv`. `hidden.txt` lies beside it. */
  readonly mapping?: string;
  readonly status?: ThreadRef;
  readonly post: string;
  readonly instance?: string;
  readonly load: "visible" | "click" | "eager";
  readonly isPublicOnly: boolean;
  readonly words?: unknown;
}

/** Throws a `UserError` for a value that it does not know: a mistyped `load` or `visibility` must not show more. */
export function readOptions(attribute: (name: string) => string | null | undefined, pageAddress: string): Options {
  const read = <Value>(name: string, wanted: string, parse: (text: string) => Value): Value | undefined => {
    const text = attribute(name)?.trim();
    const value = text ? parse(text) : undefined;
    if (!text || value) return value;
    throw new UserError(`<${ELEMENT_NAME}> has ${name}="${text}".`, `set it to ${wanted}.`);
  };
  const choice = <const Choice extends string>(name: string, choices: Choice[]): Choice | undefined =>
    read(name, choices.join(" or "), (text) => choices.find((each) => each === text.toLowerCase()));
  const address = (name: string): string | undefined =>
    read(name, "an address", (text) => webUrl(text, pageAddress)?.href);

  const gist = read("gist", "your own OWNER/GIST_ID, from the run's summary", (text) =>
    /^(?:(?:https:\/\/)?gist\.github(?:usercontent)?\.com\/)?([\w-]+\/([\da-f]+))(?:[/#].*|\.git)?$/i.exec(text),
  );
  return {
    gistId: gist?.[2]?.toLowerCase(),
    mapping: gist ? `https://gist.githubusercontent.com/${gist[1]}/raw/${MAPPING_FILE}` : address("mapping"),
    status: read("status", "a toot's address", (text) =>
      threadRefOf({ statusId: statusIdIn(text) ?? "", statusUrl: text }),
    ),
    post: address("post") ?? pageAddress,
    instance: read("instance", "a server, such as mastodon.social", serverOf),
    load: choice("load", ["visible", "click", "eager"]) ?? "visible",
    isPublicOnly: choice("visibility", ["public", "unlisted"]) === "public",
    words: read("words", "a JSON object", (text) => text.startsWith("{") && parseJson(text)),
  };
}

/** The origin of `mastodon.social`, of `@name@mastodon.social`, or of any address there. */
export function serverOf(text: string): string | undefined {
  const url = webUrl(text.includes("://") ? text : `https://${text.replace(/^@?(?:[^@/]+@)?/, "")}`);
  return url && /^(?:[\w-]+(?:\.[\w-]+)+|localhost)$/.test(url.hostname) ? url.origin : undefined;
}

/** The row's id wins over the one in its address. `undefined` when neither the row nor `instance` names a server. */
export function threadRefOf(row: Pick<Row, "statusId" | "statusUrl">, instance?: string): ThreadRef | undefined {
  const { statusId: id, statusUrl } = row;
  const url = webUrl(statusUrl);
  const server = url?.origin ?? instance;
  if (!server || !id) return undefined;
  const address = url && statusIdIn(statusUrl) === id ? url.href : `${server}/web/statuses/${id}`;
  return { network: "mastodon", server, id, url: address };
}
