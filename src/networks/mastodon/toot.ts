import { composeMessage, languageOf, type Message } from "../../compose/message.ts";
import type { Wording } from "../../compose/wording.ts";
import { defuse, withoutLinks } from "../../formats/defuse.ts";
import type { Draft } from "../../formats/draft.ts";
import { placeOf, uses } from "../../formats/template.ts";
import { UserError } from "../../runtime/errors.ts";
import { type LengthRules, tootableLink, tootLength } from "./length.ts";
import { escapeMarkup } from "./markup.ts";

export interface Toot extends Omit<Message, "segments"> {
  readonly text: string;
  /** As the server counts, the content warning included. */
  readonly length: number;
}

const PLAIN_TEMPLATE = "{title}\n\n{teaser}\n\n{url}\n\n{hashtags}";

/** A post's toot, within the server's limit. */
export function composeToot(draft: Draft, wording: Wording, rules: LengthRules): Toot {
  const link = tootableLink(draft.url);
  const spell = ({ segments, ...message }: Message): Toot => {
    const text = segments.map((segment) => (segment.url === draft.url ? link : segment.text)).join("");
    return { ...message, text, length: tootLength(text, message.contentWarning, rules) };
  };
  const fits = (message: Message): boolean => spell(message).length <= rules.maxCharacters;
  const literal = (text: string): string => escapeMarkup(text, rules.markup);
  const toot = spell(
    composeMessage(draft, wording, { template: templateFor(draft, wording), escape: defuse, literal, fits }),
  );
  if (toot.length <= rules.maxCharacters) return toot;
  throw new UserError(
    `The toot for ${draft.url} cannot fit: its link and fixed words take ${toot.length} characters, and the server allows ${rules.maxCharacters}.`,
    `shorten ${draft.own?.text ? '"text" in the post\'s front matter' : '"template"'}${toot.contentWarning && " or the content warning"}.`,
  );
}

function templateFor(draft: Draft, wording: Wording): string {
  let template = draft.own?.text ?? wording.template;
  if (template === undefined) {
    const language = languageOf(draft, wording);
    const isEnglish = language ? language === "en" : !isInAnotherScript(draft.title);
    return isEnglish ? `New blog post: ${PLAIN_TEMPLATE}` : PLAIN_TEMPLATE;
  }
  // Front matter is often a finished toot, with the address written out or left for us to add.
  template = template.replace(/https?:\/\/\S*[^\s.,;:!?)]/g, (address) => (address === draft.url ? "{url}" : address));
  if (!uses(template, "url")) template += "\n\n{url}";
  if (draft.own?.hashtags && !uses(template, "hashtags")) template += "\n\n{hashtags}";
  const link = placeOf(template, "url") + 1;
  return withoutLinks(template.slice(0, link)) + template.slice(link);
}

function isInAnotherScript(text: string): boolean {
  const letters = text.match(/\p{L}/gu) ?? [];
  return letters.filter((letter) => !/\p{sc=Latin}/u.test(letter)).length > letters.length / 3;
}
