// Some servers read every toot as markup. A title such as `__init__ and <details>` must still appear as it was typed.

/** `mfm` is Misskey's markup, which Sharkey shares. */
export type Markup = "markdown" | "mfm";

const INLINE = String.raw`[\\*\x60[<]|~~+|__+|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|&(?=#?\w+;)`;
const LINE_START = String.raw`^(?:[-+=>~]|#(?=#*(?: |$)))|(?<=^\d{1,9})[.)](?= |$)`;
const SIGNIFICANT = new RegExp(`${INLINE}|${LINE_START}`, "gmu");

/** Text from a post, spelled so that such a server shows it unchanged. */
export function escapeMarkup(text: string, markup: Markup | undefined): string {
  if (markup === undefined) return text;
  if (markup === "mfm") return text.replace(SIGNIFICANT, "<plain>$&</plain>").replaceAll("</plain><plain>", "");
  // snac knows no backslash, but it and Markdown both take character references.
  return text.replace(SIGNIFICANT, (marks) => marks.replace(/./g, (mark) => `&#${mark.charCodeAt(0)};`));
}
