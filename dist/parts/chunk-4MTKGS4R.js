import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);
function e(t){return t.stateDir!==void 0?t.gistId?["--state-dir and --gist-id are both set. Use one."]:[]:"gistToken"in t&&t.gistToken===void 0?['TOOTBACK_GIST_TOKEN is missing. Set it to a GitHub token with the "gist" scope, or use --state-dir.']:[]}export{e as a};
