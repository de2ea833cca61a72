import { COUNT_ELEMENT_NAME, ELEMENT_NAME } from "../options.ts";
import { CommentsElement } from "./comments-element.ts";
import { CountElement } from "./count-element.ts";

// A theme may load this file under two addresses.
if (!customElements.get(ELEMENT_NAME)) customElements.define(ELEMENT_NAME, CommentsElement);
if (!customElements.get(COUNT_ELEMENT_NAME)) customElements.define(COUNT_ELEMENT_NAME, CountElement);
