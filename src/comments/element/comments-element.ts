import { rowForPage } from "../../formats/mapping.ts";
import { NOTHING_HIDDEN } from "../../formats/hidden.ts";
import { ATTRIBUTES, type Options, readOptions } from "../options.ts";
import { sectionMarkup, type View } from "../section-markup.ts";
import { STYLES } from "../styles.ts";
import type { Thread } from "../thread.ts";
import { createVoice, type Voice } from "../voice.ts";
import { parseHtml, patch } from "./dom.ts";
import { load, misconfigured, type Rows } from "./load.ts";
import { readPrerendered } from "./prerendered.ts";
import { homeServer, openAt, toggleForm } from "./reply-form.ts";

// A constructed sheet needs no "unsafe-inline" in a Content-Security-Policy.
const sheet = new CSSStyleSheet();
sheet.replaceSync(STYLES);

// Most routers change the address and then replace the element. Waiting for that saves a load that nobody would see.
const ROUTER_TIME = 250;

/** The element's life under one address and one set of attributes. */
interface Visit {
  readonly address: string;
  readonly voice: Voice;
  readonly options?: Options;
  readonly drawn?: Thread;
  view?: View;
  rows?: Rows;
  isLoading?: boolean;
}

export class CommentsElement extends HTMLElement {
  static readonly observedAttributes = ATTRIBUTES;
  #visit?: Visit;
  #connection?: AbortController;
  /** The page that its content is for, since a router may attach it again on another. */
  #path?: string;
  readonly #nearness = new IntersectionObserver(
    (entries) => entries.some((entry) => entry.isIntersecting) && void this.#load(),
    { rootMargin: "600px" },
  );

  connectedCallback(): void {
    const root = this.getRootNode() as Document | ShadowRoot;
    if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
    this.#connection = new AbortController();
    const { signal } = this.#connection;
    this.addEventListener("click", (event) => this.#onClick(event), { signal });
    const navigation = (window as { navigation?: EventTarget }).navigation;
    const follow = (): void => void setTimeout(() => this.#onNavigation(), ROUTER_TIME);
    navigation?.addEventListener("currententrychange", follow, { signal });
    addEventListener("popstate", follow, { signal });
    // While the page is being parsed, the prerendered replies may still be to come.
    if (document.readyState !== "loading") this.#begin(!this.#path || this.#path === location.pathname);
    else document.addEventListener("DOMContentLoaded", () => this.#begin(true), { signal });
  }

  disconnectedCallback(): void {
    this.#connection?.abort();
    this.#nearness.disconnect();
    this.#visit = undefined;
  }

  attributeChangedCallback(_name: string, before: string | null, after: string | null): void {
    if (this.#visit && before !== after) this.#begin(false);
  }

  #onNavigation(): void {
    const visit = this.#visit;
    if (!visit?.options || this.getAttribute("post") || visit.options.status) return;
    const { rows, address } = visit;
    const isSamePage = address.split("#")[0] === location.href.split("#")[0];
    // A jump to an anchor or a new query changes nothing, unless the mapping says that it is another post.
    const row = rows && rowForPage(rows, address);
    const isSamePost = rows && row === rowForPage(rows, location.href) && (row || isSamePage);
    if (rows ? !isSamePost : new URL(address).pathname !== location.pathname || (!isSamePage && !visit.drawn)) {
      this.#begin(false);
    }
  }

  #begin(keepsContent: boolean): void {
    const address = location.href;
    this.#path = location.pathname;
    let options: Options | undefined;
    let view: View = { state: "loading" };
    try {
      options = readOptions((name) => this.getAttribute(name), address);
    } catch (error) {
      view = misconfigured(error);
    }
    const voice = createVoice(this.closest("[lang]")?.getAttribute("lang") ?? "", options?.words);
    const drawn = keepsContent ? readPrerendered(this, voice) : undefined;
    if (!keepsContent) this.replaceChildren();
    const offer = options?.load === "click" ? "load" : undefined;
    if (drawn) view = { state: "ready", thread: drawn, hidden: NOTHING_HIDDEN, offer };
    else if (offer) view = { state: "waiting", offer };
    this.#visit = { address, voice, options, drawn };
    this.#show(view);

    this.#nearness.disconnect();
    if (options?.load === "visible") this.#nearness.observe(this);
    // A script that sets several attributes in a row causes one load.
    if (options?.load === "eager") queueMicrotask(() => this.#visit?.options === options && void this.#load());
  }

  async #load(): Promise<void> {
    const visit = this.#visit;
    if (!visit?.options || visit.isLoading) return;
    const { options, voice, drawn } = visit;
    this.#nearness.disconnect();
    visit.isLoading = true;
    this.#show(drawn && visit.view ? visit.view : { state: "loading" });
    const drawing = { voice, parseHtml, isPublicOnly: options.isPublicOnly, showsPictures: true };
    const { view, rows } = await load(options, drawing, drawn, visit.view);
    if (this.#visit !== visit) return;
    visit.isLoading = false;
    visit.rows = rows;
    this.#show(view);
  }

  #show(view: View): void {
    if (!this.#visit) return;
    this.#visit.view = view;
    this.ariaBusy = this.#visit.isLoading ? "true" : null;
    const hadFocus = this.matches(":focus-within");
    const home = homeServer()?.replace(/^.*\/\//, "");
    patch(this, [sectionMarkup(view, { voice: this.#visit.voice, hasScripts: true, home })]);
    // The button that was pressed may be gone, and the keyboard must not fall back to the top of the page.
    if (hadFocus && !this.matches(":focus-within")) {
      this.querySelector<HTMLElement>(".tootback-note")?.focus({ preventScroll: true });
    }
  }

  #onClick({ target }: Event): void {
    const visit = this.#visit;
    const trigger = target instanceof Element ? target.closest<HTMLElement>("[data-action]") : null;
    if (!visit || !trigger) return;
    const { action, url } = trigger.dataset;
    const home = homeServer();
    if (action === "load" || action === "retry") void this.#load();
    else if (url && action === "reply" && home) openAt(home, url);
    else if (url) toggleForm(trigger, url, visit.voice.words, () => visit.view && this.#show(visit.view));
  }
}
