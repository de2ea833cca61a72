import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);
var t=new Map(Object.entries({iw:"he",in:"id",ji:"yi"}));function i(n){let e=/^[a-z]{2,3}(?=$|[-_,.])/.exec(n?.trim().toLowerCase()??"")?.[0];return e===void 0||e.length===2?t.get(e??"")??e:/^[a-z]{2}\b/.exec(e==="fil"?"tl":Intl.getCanonicalLocales(e)[0]??"")?.[0]}export{i as a};
