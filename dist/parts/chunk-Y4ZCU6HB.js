import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);
function s(e){let t;return()=>t??=e()}export{s as a};
