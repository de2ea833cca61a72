import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);
import{a as n}from"./chunk-FQW6GKWT.js";function s({title:t,teaser:r,url:e,own:i}){return n(t,r,e,i?.text)}function f({text:t,contentWarning:r}){return n(t.replaceAll(`\r
`,`
`).trim(),r.trim())}export{s as a,f as b};
