import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);
function t(e,n){let r=/<([^>]+)>\s*;\s*rel="?next"?/.exec(e??"")?.[1];return new URLSearchParams(r?.split("?")[1]).get(n)??void 0}export{t as a};
