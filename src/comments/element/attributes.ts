import { createLocale, type Locale } from "../locale.ts";
import { type Options, readOptions } from "../options.ts";
import { warnOwner } from "./requests.ts";

/** `undefined`, after a warning in the console, if an attribute is wrong. */
export function optionsOf(element: Element): Options | undefined {
  try {
    return readOptions((name) => element.getAttribute(name), location.href, element.localName);
  } catch (error) {
    return warnOwner(error);
  }
}

export function localeOf(element: Element, options: Options | undefined): Locale {
  return createLocale(element.closest("[lang]")?.getAttribute("lang") ?? "", options?.words);
}
