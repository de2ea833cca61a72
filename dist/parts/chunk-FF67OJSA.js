import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);
import{realpathSync as i}from"node:fs";import{dirname as t,join as n}from"node:path";function m(r){return n(t(i(process.argv[1]??"")),r)}export{m as a};
