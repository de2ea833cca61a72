const encode = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
const FINAL_PUNCTUATION = /[^\w/#-]$/;

/** The same address, spelled so that a server takes all of it as the link, and none of it as a mention. */
export function tootableLink(address: string): string {
  const url = new URL(address);
  const query = url.search.replace(/&+$/, "").replace(/^\?$/, "");
  const end = url.hash === "" ? query.replace(/([?&][^=&]+)=$/, "$1") : query + url.hash;
  const rest = url.pathname.replace(FINAL_PUNCTUATION, encode) + end.replace(FINAL_PUNCTUATION, encode);
  const hasPlainBrackets = !/[()]/.test(rest.replace(/\([^()?#]+\)/g, ""));
  const safe = rest.replace(/[{}|\\^`]|(?<![A-Za-z\d/])@/g, encode);
  return url.origin + (hasPlainBrackets ? safe : safe.replace(/[()]/g, encode));
}
