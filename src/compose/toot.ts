import { UserError } from "../runtime/errors.ts";
import type { Wording } from "../settings/wording.ts";
import { cutText } from "./cut.ts";
import { defuse, withoutLinks } from "../formats/defuse.ts";
import type { Draft, Visibility } from "../formats/draft.ts";
import { chosenHashtags, hashtagsFrom } from "./hashtags.ts";
import { languageCode } from "../formats/language.ts";
import { countGraphemes, type LengthRules, tootLength } from "./length.ts";
import { tootableLink } from "./link.ts";
import { fill, placeOf, uses, type Values } from "../formats/template.ts";

export interface Toot {
  readonly text: string;
  /** Empty for none. */
  readonly contentWarning: string;
  readonly visibility: Visibility;
  /** ISO 639-1. */
  readonly language?: string;
  /** As the server counts, the content warning included. */
  readonly length: number;
}

const PLAIN_TEMPLATE = "{title}\n\n{teaser}\n\n{url}\n\n{hashtags}";
/** A teaser that is cut off before this many characters says nothing, and is left out. */
const SHORTEST_STUB = 15;
const STAND_IN_TITLE = 100;

/** Words a post's toot and fits it: first the teaser gives way, then the hashtags, then the title. */
export function composeToot(draft: Draft, wording: Wording, rules: LengthRules): Toot {
  const language = languageCode(draft.own?.language) ?? wording.language ?? languageCode(draft.language);
  const template = templateFor(draft, wording, language);
  const warning = draft.own?.contentWarning ?? wording.contentWarning ?? "";
  const write = (values: Values): Pick<Toot, "text" | "contentWarning" | "length"> => {
    const text = fill(template, values);
    const contentWarning = fillWarning(warning, values);
    return { text, contentWarning, length: tootLength(text, contentWarning, rules) };
  };
  const fits = (values: Values): boolean => write(values).length <= rules.maxCharacters;

  let values = valuesOf(draft, template, wording);
  for (const name of ["content", "teaser"] as const) {
    const cut = cutText(values[name], (candidate) => fits({ ...values, [name]: candidate }));
    const isStub = cut !== values[name] && cut.endsWith("…") && countGraphemes(cut) < SHORTEST_STUB;
    values = { ...values, [name]: isStub ? "" : cut };
  }
  while (values.hashtags !== "" && !fits(values)) {
    values = { ...values, hashtags: values.hashtags.replace(/ ?[^ ]+$/, "") };
  }
  for (const name of ["title", "blog", "author"] as const) {
    values = { ...values, [name]: cutText(values[name], (candidate) => fits({ ...values, [name]: candidate })) };
  }

  const toot = write(values);
  if (toot.length > rules.maxCharacters) {
    throw new UserError(
      `The toot for ${draft.url} cannot fit: its link and fixed words take ${toot.length} characters, and the server allows ${rules.maxCharacters}.`,
      `shorten ${draft.own?.text ? '"text" in the post\'s front matter' : '"template"'}${warning && " or the content warning"}.`,
    );
  }
  return { ...toot, visibility: draft.own?.visibility ?? wording.visibility, language };
}

function templateFor(draft: Draft, wording: Wording, language: string | undefined): string {
  let template = draft.own?.text ?? wording.template;
  if (template === undefined) {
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

function valuesOf(draft: Draft, template: string, wording: Wording): Values {
  const { own } = draft;
  // A post with no title must still say something under a template that has only {title}.
  const needsTitle = draft.title === "" && !uses(template, "teaser") && !uses(template, "content");
  const title = needsTitle
    ? cutText(draft.teaser.replace(/\s+/g, " "), (start) => start.length <= STAND_IN_TITLE)
    : draft.title;
  const inTemplate = new Set(template.toLowerCase().match(/#[\p{L}\p{M}\p{N}_]+/gu));
  const hashtags = (own?.hashtags ? chosenHashtags(own.hashtags) : hashtagsFrom(draft.tags))
    .filter((hashtag) => !inTemplate.has(hashtag.toLowerCase()))
    .slice(0, own?.hashtags ? undefined : wording.maxHashtags);
  return {
    title: defuse(title),
    teaser: defuse(draft.teaser),
    content: defuse(draft.content ?? draft.teaser),
    author: defuse(draft.author ?? ""),
    blog: defuse(draft.blog ?? ""),
    date: draft.day ?? draft.published?.slice(0, 10) ?? "",
    hashtags: hashtags.join(" "),
    url: tootableLink(draft.url),
  };
}

/** One line. An empty title must not take the warning with it: "Blog post: {title}" becomes "Blog post". */
function fillWarning(template: string, values: Values): string {
  const label = (): string => template.replace(/\{[a-z]+\}/g, "").replace(/[\s:：]+$/, "");
  if (template === "") return "";
  return (fill(template, values) || label() || "Blog post").replace(/\s+/g, " ").trim();
}
