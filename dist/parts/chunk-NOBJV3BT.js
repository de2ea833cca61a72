import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);
function o(t){return new Date(t).toISOString()}export{o as a};
