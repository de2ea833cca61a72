// Whether a page, or a post in a feed, shows a password form in place of its text.
import { Parser } from "htmlparser2";
import { MAX_DEPTH } from "./limits.ts";

/** A form that also asks for a name is the site's login or its comment form, unless it says that it decrypts. */
export function asksForPassword(html: string): boolean {
  if (!/passw/i.test(html)) return false;
  const outside = { hasPassword: false, hasName: false, decrypts: true };
  const forms = [outside];
  let [form, depth] = [outside, 0];
  const parser = new Parser({
    onopentag(name, { type = "text", id = "", class: classes = "" }) {
      if (++depth > MAX_DEPTH) parser.pause();
      if (name === "form")
        forms.push((form = { hasPassword: false, hasName: false, decrypts: /crypt/i.test(id + classes) }));
      if (name !== "input") return;
      // hugo-encrypt's field is a plain one, and only its id says what it is for.
      const isText = /^(?:text|email)$/i.test(type);
      if (type.toLowerCase() === "password" || (isText && /passw/i.test(id + classes))) form.hasPassword = true;
      else form.hasName ||= isText;
    },
    onclosetag(name) {
      depth--;
      if (name === "form") form = outside;
    },
  });
  parser.end(html);
  return forms.some(({ hasPassword, hasName, decrypts }) => hasPassword && (decrypts || !hasName));
}
