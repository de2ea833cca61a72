import { rowForPage } from "../../formats/mapping.ts";
import { NOTHING_HIDDEN } from "../../formats/hidden.ts";
import { ATTRIBUTES, type Options, readOptions } from "../options.ts";
import { sectionMarkup, type View } from "../section-markup.ts";
import { STYLES } from "../styles.ts";
import type { CommentThread } from "../comments.ts";
import { createLocale, type Locale } from "../locale.ts";
import { parseHtml, patch } from "./dom.ts";
import { load, misconfigured, type Rows } from "./load.ts";
import { readPrerendered } from "./prerendered.ts";
import { homeServer, openAt, toggleForm } from "./reply-form.ts";

// A constructed sheet needs no "unsafe-inline" in a Content-Security-Policy.
const sheet = new CSSStyleSheet();
sheet.replaceSync(STYLES);

// Most routers change the address and then replace the element. Waiting for that saves a load that nobody would see.
const ROUTER_TIME = 250;

/** What the element knows. It starts afresh when the page's address or an attribute changes. */
interface PageState {
  readonly address: string;
  readonly locale: Locale;
  readonly options?: Options;
  readonly prerendered?: CommentThread;
  view?: View;
  rows?: Rows;
  isLoading?: boolean;
}

export class CommentsElement extends HTMLElement {
  static readonly observedAttributes = ATTRIBUTES;
  #state?: PageState;
  #connection?: AbortController;
  /** The page that its content is for, since a router may attach it again on another. */
  #path?: string;
  readonly #viewportObserver = new IntersectionObserver(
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
    if (document.readyState !== "loading") this.#start(!this.#path || this.#path === location.pathname);
    else document.addEventListener("DOMContentLoaded", () => this.#start(true), { signal });
  }

  disconnectedCallback(): void {
    this.#connection?.abort();
    this.#viewportObserver.disconnect();
    this.#state = undefined;
  }

  attributeChangedCallback(_name: string, before: string | null, after: string | null): void {
    if (this.#state && before !== after) this.#start(false);
  }

  #onNavigation(): void {
    const state = this.#state;
    if (!state?.options || this.getAttribute("post") || state.options.status) return;
    const { rows, address } = state;
    const isSamePage = address.split("#")[0] === location.href.split("#")[0];
    // A jump to an anchor or a new query changes nothing, unless the mapping says that it is another post.
    const row = rows && rowForPage(rows, address);
    const isSamePost = rows && row === rowForPage(rows, location.href) && (row || isSamePage);
    if (rows ? !isSamePost : new URL(address).pathname !== location.pathname || (!isSamePage && !state.prerendered)) {
      this.#start(false);
    }
  }

  #start(keepsContent: boolean): void {
    const address = location.href;
    this.#path = location.pathname;
    let options: Options | undefined;
    let view: View = { state: "loading" };
    try {
      options = readOptions((name) => this.getAttribute(name), address);
    } catch (error) {
      view = misconfigured(error);
    }
    const locale = createLocale(this.closest("[lang]")?.getAttribute("lang") ?? "", options?.words);
    const prerendered = keepsContent ? readPrerendered(this, locale) : undefined;
    if (!keepsContent) this.replaceChildren();
    const offer = options?.load === "click" ? "load" : undefined;
    if (prerendered) view = { state: "ready", thread: prerendered, hidden: NOTHING_HIDDEN, offer };
    else if (offer) view = { state: "waiting", offer };
    this.#state = { address, locale, options, prerendered };
    this.#show(view);

    this.#viewportObserver.disconnect();
    if (options?.load === "visible") this.#viewportObserver.observe(this);
    // A script that sets several attributes in a row causes one load.
    if (options?.load === "eager") queueMicrotask(() => this.#state?.options === options && void this.#load());
  }

  async #load(): Promise<void> {
    const state = this.#state;
    if (!state?.options || state.isLoading) return;
    const { options, prerendered } = state;
    this.#viewportObserver.disconnect();
    state.isLoading = true;
    this.#show(prerendered && state.view ? state.view : { state: "loading" });
    const { view, rows } = await load(options, prerendered, state.view);
    if (this.#state !== state) return;
    state.isLoading = false;
    state.rows = rows;
    this.#show(view);
  }

  #show(view: View): void {
    if (!this.#state) return;
    this.#state.view = view;
    this.ariaBusy = this.#state.isLoading ? "true" : null;
    const hadFocus = this.matches(":focus-within");
    const home = homeServer()?.replace(/^.*\/\//, "");
    patch(this, [
      sectionMarkup(view, { locale: this.#state.locale, parseHtml, showsPictures: true, hasScripts: true, home }),
    ]);
    // The button that was pressed may be gone, and the keyboard must not fall back to the top of the page.
    if (hadFocus && !this.matches(":focus-within")) {
      this.querySelector<HTMLElement>(".tootback-note")?.focus({ preventScroll: true });
    }
  }

  #onClick({ target }: Event): void {
    const state = this.#state;
    const trigger = target instanceof Element ? target.closest<HTMLElement>("[data-action]") : null;
    if (!state || !trigger) return;
    const { action, url } = trigger.dataset;
    const home = homeServer();
    if (action === "load" || action === "retry") void this.#load();
    else if (url && action === "reply" && home) openAt(home, url);
    else if (url) toggleForm(trigger, url, state.locale.words, () => state.view && this.#show(state.view));
  }
}
