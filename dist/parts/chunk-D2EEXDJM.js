import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);
var t=class extends Error{name="UserError";problem;fix;constructor(r,n,a){super(`${r}
To fix: ${n}`,a),this.problem=r,this.fix=n}},s=class extends Error{name="UsageError";constructor(r){super(r.join(`
`))}},o=class extends Error{name="PassingError"},i=class extends Error{name="Interrupted";constructor(r="The run was cancelled. The next run carries on where it stopped."){super(r)}};function c(e){return e instanceof Error?e.message:String(e)}function d(e){return[t,s,o,i].some(n=>e instanceof n)||!(e instanceof Error)?c(e):`tootback met a fault that it does not know. Please report it, with these lines:
${e.stack}`}export{t as a,s as b,o as c,i as d,c as e,d as f};
