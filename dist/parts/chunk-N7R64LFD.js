import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);
import{resolve as n}from"node:path";async function c({postsDir:o},e,s){let a=o?await(await import("./sources-24GLXPNQ.js")).openSources(n(e,o),s):void 0,r=t=>a?.match(t)??{};return{match:r,draft:async(t,i)=>(await import("./make-draft-HFCMLGBG.js")).makeDraft(t,i,r(t).source)}}export{c as a};
