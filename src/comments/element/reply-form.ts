// Takes a reader to a toot on their own server, where they can reply to it.
import { part, type Tag, tag } from "../markup.ts";
import { serverOf } from "../options.ts";
import { button } from "../section-markup.ts";
import type { Words } from "../words.ts";
import { build } from "./dom.ts";

const STORAGE_KEY = "tootback-server";
// Stands in where the browser refuses storage.
let named: string | undefined;

export function homeServer(): string | undefined {
  try {
    return serverOf(localStorage.getItem(STORAGE_KEY) ?? "") ?? named;
  } catch {
    return named;
  }
}

function remember(server: string): void {
  named = server;
  try {
    localStorage.setItem(STORAGE_KEY, server);
  } catch {
    // It then lasts as long as the page.
  }
}

export function openAt(server: string, tootUrl: string): void {
  open(`${server}/authorize_interaction?uri=${encodeURIComponent(tootUrl)}`, "_blank", "noopener");
}

/** Opens the form after the button, or closes it if it is open there. */
export function toggleForm(trigger: HTMLElement, tootUrl: string, words: Words, onRemembered: () => void): void {
  const open = trigger.closest(".tootback")?.querySelector("form");
  const wasHere = open?.parentElement === trigger.parentElement;
  open?.remove();
  if (wasHere) return;

  const form = build(formMarkup(tootUrl, words));
  const [server, address] = form.querySelectorAll("input");
  const say = (text: string): void => form.lastElementChild?.replaceChildren(text);
  const close = (): void => {
    form.remove();
    trigger.focus();
  };
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const home = serverOf(server?.value.trim() ?? "");
    if (!home) return say(words.badServer);
    remember(home);
    close();
    onRemembered();
    openAt(home, tootUrl);
  });
  form.addEventListener("keydown", ({ key }) => key === "Escape" && close());
  form.querySelector("[data-action]")?.addEventListener("click", () => {
    // Where the browser will not copy, the address is left selected for the reader to copy.
    address?.select();
    navigator.clipboard?.writeText(tootUrl).then(
      () => say(words.copied),
      () => {},
    );
  });
  trigger.parentElement?.append(form);
  server?.focus();
  server?.select();
}

function formMarkup(tootUrl: string, words: Words): Tag {
  const row = (label: string, input: Record<string, string | undefined>, action: Tag): Tag =>
    part(
      "div",
      "row",
      tag("label", {}, label, tag("input", { class: "tootback-input", dir: "ltr", ...input })),
      action,
    );
  const value = homeServer()?.replace("https://", "");
  return part(
    "form",
    "ask",
    row(
      words.server,
      { value, placeholder: "mastodon.social", inputmode: "url", autocapitalize: "off", spellcheck: "false" },
      part("button", "button", words.open),
    ),
    row(words.paste, { value: tootUrl, readonly: "" }, button("copy", words.copy, "button")),
    tag("div", { role: "status" }),
  );
}
