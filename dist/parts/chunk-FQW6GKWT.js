import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);
import{createHash as t}from"node:crypto";function r(...e){return t("sha256").update(JSON.stringify(e)).digest("hex").slice(0,16)}export{r as a};
