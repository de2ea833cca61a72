import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);
var e=class{#t=[];get isSpent(){return this.#t.length>=20}take(t){return this.isSpent||this.#t.filter(s=>s===t).length>=5?!1:(this.#t.push(t),!0)}};export{e as a};
