import { ELEMENT_NAME } from "../options.ts";
import { CommentsElement } from "./comments-element.ts";

// A theme may load this file under two addresses.
if (!customElements.get(ELEMENT_NAME)) customElements.define(ELEMENT_NAME, CommentsElement);
