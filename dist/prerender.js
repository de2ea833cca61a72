"use strict";var ts=Object.create;var pt=Object.defineProperty;var ns=Object.getOwnPropertyDescriptor;var rs=Object.getOwnPropertyNames;var is=Object.getPrototypeOf,ss=Object.prototype.hasOwnProperty;var v=(e,t,n)=>()=>{if(n)throw n[0];try{return e&&(t=e(e=0)),t}catch(r){throw n=[r],r}};var on=(e,t)=>()=>{try{return t||e((t={exports:{}}).exports,t),t.exports}catch(n){throw t=0,n}},an=(e,t)=>{for(var n in t)pt(e,n,{get:t[n],enumerable:!0})},os=(e,t,n,r)=>{if(t&&typeof t=="object"||typeof t=="function")for(let i of rs(t))!ss.call(e,i)&&i!==n&&pt(e,i,{get:()=>t[i],enumerable:!(r=ns(t,i))||r.enumerable});return e};var $=(e,t,n)=>(n=e!=null?ts(is(e)):{},os(t||!e||!e.__esModule?pt(n,"default",{value:e,enumerable:!0}):n,e));function k(e){return e instanceof Error?e.message:String(e)}function un(e){return[S,ge,C,I].some(n=>e instanceof n)||!(e instanceof Error)?k(e):`tootback met a fault that it does not know. Please report it, with these lines:
${e.stack}`}var S,ge,C,I,x=v(()=>{"use strict";S=class extends Error{name="UserError";problem;fix;constructor(t,n,r){super(`${t}
To fix: ${n}`,r),this.problem=t,this.fix=n}},ge=class extends Error{name="UsageError";constructor(t){super(t.join(`
`))}},C=class extends Error{name="PassingError"},I=class extends Error{name="Interrupted";constructor(t="The run was cancelled. The next run carries on where it stopped."){super(t)}}});function $e(...e){return(0,ln.createHash)("sha256").update(JSON.stringify(e)).digest("hex").slice(0,16)}var ln,mt=v(()=>{"use strict";ln=require("node:crypto")});function te(e){return e.search(cn)<0?e:e.replace(cn,t=>us[t]??"")}function ve(e){let t="";for(let n of e){if(typeof n=="string"){t+=te(n);continue}t+=`<${n.name}`;for(let r in n.attributes)t+=` ${r}="${te(n.attributes[r]??"")}"`;t+=as.has(n.name)?">":`>${ve(n.children)}</${n.name}>`}return t}var as,us,cn,be=v(()=>{"use strict";as=new Set(["br","img","link"]),us={"&":"&amp;","<":"&lt;",">":"&gt;",'"':"&quot;","\0":""},cn=/[&<>"\0]/g});function we(e,t,n){return{name:`tootback-${e.replace(".",`-${$e(t.toString("base64")).slice(0,8)}.`)}`,bytes:t,needs:n}}var Oe,Pe=v(()=>{"use strict";mt();be();Oe=class{#e;#t;#n=new Set;constructor(t,n){this.#e=t,this.#t=n?new URL(n).pathname:"/"}link(t,n){this.#r(t);let i=n.path==="404.html"||/<base\s/i.test(n.html.slice(0,8192))?this.#t:"../".repeat(n.path.split("/").length-1);return`<link rel="stylesheet" href="${te(i+t.name)}">`}#r(t){this.#n.has(t)||(t.needs&&this.#r(t.needs),this.#e.find(t.name)?.equals(t.bytes)||this.#e.write(t.name,[t.bytes]),this.#n.add(t))}}});function Me(e){return/^(?:(?:.+\.)?localhost\.?|127(?:\.\d+){3}|0\.0\.0\.0|\[::1?\]|\[::ffff:7f[\da-f]{2}:[\da-f]+\])$/.test(e.hostname)}function g(e,t){if(!(t===void 0&&!e.includes(":")))try{let n=new URL(e,t);return n.protocol==="https:"||n.protocol==="http:"?n:void 0}catch{return}}function ue(e){return e.protocol==="https:"||Me(e)}function pn(e){if(fn.has(e.slice(0,e.indexOf("/",8)+1)))return!0;let t=g(e);return t&&fn.add(`${t.origin}/`),t!==void 0}var fn,D=v(()=>{"use strict";fn=new Set});function xe(e){return/^[a-z]{2,3}(?:-[a-z\d]{2,8}){0,3}$/i.exec(R(e))?.[0]}function Ce(e,t){let n=E(e),r=fs(E(n.account),t);if(!R(n.id)||!r)return;let i=new Date(R(n.created_at));return{id:R(n.id),parentId:R(n.in_reply_to_id),url:N(n.url)??N(n.uri),uri:N(n.uri),visibility:n.local_only||cs.test(R(n.content))?"withheld":R(n.visibility),createdAt:Number.isNaN(i.getTime())?"":i.toISOString(),isEdited:!!n.edited_at,language:xe(n.language),author:r,html:R(n.content).slice(0,ls),warning:R(n.spoiler_text).trim(),isSensitive:!!n.sensitive,emojis:dn([...ke(n.emojis),...ke(E(n.poll).emojis)]),attachments:ke(n.media_attachments).slice(0,16).flatMap(ps),poll:ms(E(n.poll)),replies:K(n.replies_count),boosts:K(n.reblogs_count),favourites:K(n.favourites_count)}}function mn(e,t){let{descendants:n}=E(e);return Array.isArray(n)?n.flatMap(r=>Ce(r,t)??[]):void 0}function fs(e,t){let n=R(e.acct).replace(/\s/g,"");if(!R(e.id)||!n)return;let r=R(e.display_name).trim();return{id:R(e.id),name:/[^\p{C}\p{Z}\p{M}]/u.test(r)?r:n.replace(/(?!^)@.*/,""),handle:n.includes("@")?`@${n}`:`@${n}@${new URL(t).host}`,url:N(e.url),avatar:N(e.avatar_static)??N(e.avatar),emojis:dn(ke(e.emojis))}}function dn(e){return new Map(e.flatMap(t=>{let n=N(t.static_url)??N(t.url);return n?[[R(t.shortcode),n]]:[]}))}function ps(e){let t=R(e.type),n=(t==="unknown"?void 0:N(e.url))??N(e.remote_url),{width:r,height:i}=E(E(e.meta).small),s=R(e.description).trim(),o=N(e.preview_url);return n?[{type:t,url:n,preview:o,description:s,width:K(r),height:K(i)}]:[]}function ms(e){let t=ke(e.options).slice(0,50).map(({title:n,votes_count:r})=>({title:R(n),votes:typeof r=="number"?K(r):void 0}));return t.length>0?{options:t,voters:K(e.voters_count)||K(e.votes_count)}:void 0}var ls,E,ke,R,N,K,cs,le=v(()=>{"use strict";D();ls=1e5,E=e=>typeof e=="object"&&e?e:{},ke=e=>Array.isArray(e)?e.map(E):[],R=e=>typeof e=="string"?e:"",N=e=>g(R(e))?.href,K=e=>Number.isSafeInteger(e)?Math.max(0,Number(e)):0,cs=/gts-pending-reply|Note from [^<]*pending your approval/});function ws([e,t]){return bs.test(e)||/^(?:source|src|from)$/.test(e)&&/^(?:rss|atom|feed)/i.test(t)}function ht(e){return e.replace(/%[0-7][\da-f]|(?:%[89a-f][\da-f])+/gi,t=>{try{return decodeURIComponent(t)}catch{return t.toUpperCase()}}).normalize()}function kn(e){return ht(e.pathname).replace(/\/{2,}/g,"/").replace(/\/$/,"").replace(/\/index\.html$|\.html$/,"")}function ks(e){let t=typeof e=="string"?new URL(e):e,r=(t.search?[...t.searchParams].filter(i=>!ws(i)):[]).map(([i,s])=>`${i}=${s}`).sort();return kn(t)+(r.length>0?`?${r.join("&")}`:"")+ht(t.hash)}function xs(e){return(typeof e=="string"?new URL(e):e).host.replace(/^www\./,"")}function ne(e){let t=new URL(e);return xs(t)+ks(t)}function xn(e){let t=new URL(e),n=[ne(t.href)];return t.hash="",n.push(ne(t.href)),t.search="",n.push(ne(t.href)),[...new Set(n)]}function yt(e){return kn(new URL(e)).replace(/\.(?:htm|xhtml|php|aspx?|md)$/,"").slice(1).replaceAll("/","-")}function En(e){return ht(e).replaceAll("/","-").replace(/(?:-index)?\.html$/,"").replace(/^-+|-+$/g,"")}var bs,gt=v(()=>{"use strict";bs=/^(?:(?:utm|mtm|pk|mc)_.*|fbclid|gclid|dclid|msclkid|igshid|ref|ref_src)$/i});function je(e){return/^(?:\d+|(?=.*\d)[\dA-Za-z]{16,40})$/.test(e)}function re(e){let t=g(e)?.pathname.split("/").findLast(Boolean);return t!==void 0&&je(t)?t:void 0}var Fe=v(()=>{"use strict";D()});function Hn(e){return new Function("d","return {"+e.map(function(t,n){return JSON.stringify(t)+": d["+n+'] || ""'}).join(",")+"}")}function $s(e,t){var n=Hn(e);return function(r,i){return t(n(r),i,e)}}function Un(e){var t=Object.create(null),n=[];return e.forEach(function(r){for(var i in r)i in t||n.push(t[i]=i)}),n}function O(e,t){var n=e+"",r=n.length;return r<t?new Array(t-r+1).join(0)+n:n}function Os(e){return e<0?"-"+O(-e,6):e>9999?"+"+O(e,6):O(e,4)}function Ps(e){var t=e.getUTCHours(),n=e.getUTCMinutes(),r=e.getUTCSeconds(),i=e.getUTCMilliseconds();return isNaN(e)?"Invalid Date":Os(e.getUTCFullYear())+"-"+O(e.getUTCMonth()+1,2)+"-"+O(e.getUTCDate(),2)+(i?"T"+O(t,2)+":"+O(n,2)+":"+O(r,2)+"."+O(i,3)+"Z":r?"T"+O(t,2)+":"+O(n,2)+":"+O(r,2)+"Z":n||t?"T"+O(t,2)+":"+O(n,2)+"Z":"")}function qe(e){var t=new RegExp('["'+e+`
\r]`),n=e.charCodeAt(0);function r(c,p){var m,d,h=i(c,function(b,w){if(m)return m(b,w-1);d=b,m=p?$s(b,p):Hn(b)});return h.columns=d||[],h}function i(c,p){var m=[],d=c.length,h=0,b=0,w,z=d<=0,M=!1;c.charCodeAt(d-1)===Ee&&--d,c.charCodeAt(d-1)===kt&&--d;function ae(){if(z)return bt;if(M)return M=!1,Ln;var Te,Ie=h,ye;if(c.charCodeAt(Ie)===wt){for(;h++<d&&c.charCodeAt(h)!==wt||c.charCodeAt(++h)===wt;);return(Te=h)>=d?z=!0:(ye=c.charCodeAt(h++))===Ee?M=!0:ye===kt&&(M=!0,c.charCodeAt(h)===Ee&&++h),c.slice(Ie+1,Te-1).replace(/""/g,'"')}for(;h<d;){if((ye=c.charCodeAt(Te=h++))===Ee)M=!0;else if(ye===kt)M=!0,c.charCodeAt(h)===Ee&&++h;else if(ye!==n)continue;return c.slice(Ie,Te)}return z=!0,c.slice(Ie,d)}for(;(w=ae())!==bt;){for(var _e=[];w!==Ln&&w!==bt;)_e.push(w),w=ae();p&&(_e=p(_e,b++))==null||m.push(_e)}return m}function s(c,p){return c.map(function(m){return p.map(function(d){return f(m[d])}).join(e)})}function o(c,p){return p==null&&(p=Un(c)),[p.map(f).join(e)].concat(s(c,p)).join(`
`)}function a(c,p){return p==null&&(p=Un(c)),s(c,p).join(`
`)}function u(c){return c.map(l).join(`
`)}function l(c){return c.map(f).join(e)}function f(c){return c==null?"":c instanceof Date?Ps(c):t.test(c+="")?'"'+c.replace(/"/g,'""')+'"':c}return{parse:r,parseRows:i,format:o,formatBody:a,formatRows:u,formatRow:l,formatValue:f}}var Ln,bt,wt,Ee,kt,ie,Qa,eu,tu,nu,ru,iu,su,se,ou,au,uu,lu,cu,fu,pu,mu,qn=v(()=>{Ln={},bt={},wt=34,Ee=10,kt=13;ie=qe(","),Qa=ie.parse,eu=ie.parseRows,tu=ie.format,nu=ie.formatBody,ru=ie.formatRows,iu=ie.formatRow,su=ie.formatValue,se=qe("	"),ou=se.parse,au=se.parseRows,uu=se.format,lu=se.formatBody,cu=se.formatRows,fu=se.formatRow,pu=se.formatValue,mu=new Date("2019-01-01T00:00").getHours()||new Date("2019-07-01T00:00").getHours()});function Bn(e,{skipDamaged:t=!1}={}){let n=Cs(e),r=Ds(n),i=n[r]??[],s=xt.map(p=>i.findIndex(m=>p.test(Gn(m)))),a=s.filter(p=>p>=0).length>=2?s:xt.map((p,m)=>m),u=n.reduce((p,m)=>Math.max(p,m.findLastIndex(Boolean)+1),0),l=Array.from({length:u},(p,m)=>m).filter(p=>!a.includes(p)&&n.some(m=>m[p])),f=[],c=[];return n.forEach((p,m)=>{if(m===r||!p.some(Boolean)||p[0]===i[0]&&p[1]===i[1])return;if(m<r||p[0]?.startsWith("#")){c.push(p.filter(Boolean).join(", "));return}let d=b=>p[b]??"",h=js(a.map(d));if(typeof h!="string")f.push(l.length>0?{...h,extra:l.map(d)}:h);else if(!t)throw new S(`Line ${m+1} of ${pe} cannot be read: ${h}.`,`correct or delete that line. The columns are ${Ms.join(",")}.`)}),{rows:f,extraColumns:l.map(p=>i[p]??""),notes:c}}function Cs(e){let t=e.replace(/^\ufeff/,"").replace(/^sep=.(?=[\r\n])/,""),n=t.slice(0,2e3).replace(/^#.*/gm,""),r=[",",";","	","|"].reduce((i,s)=>n.split(s).length>n.split(i).length?s:i);return qe(r).parseRows(t,i=>i.map(s=>s.trim().replace(/^"(.*)"$|^="(.*)"$|^'(?=[-=+@'"\d])/,"$1$2")))}function Gn(e){return e.toLowerCase().replace(/[^a-z]/g,"")}function Ds(e){let t=s=>je(s)||zn.test(s)||!!g(s),n=e.findIndex(s=>s.some(t)),r=n<0?e:e.slice(0,n),i=r.findIndex(s=>s.some(o=>xt[0]?.test(Gn(o))));return i>=0?i:r.findIndex(s=>s.filter(Boolean).length>1&&s[0]?.[0]!=="#")}function js(e){let[t="",n="",r="",i=""]=e;if(e.some(u=>/[\r\n]/.test(u)))return"a quotation mark is never closed";g(t)&&([t,i]=["",t]),!r&&g(n)&&([n,r]=[yt(n),n]);for(let u of[r,i])if(u&&!pn(u))return`"${u}" is not an address that starts with https://`;let s=t&&i.endsWith(t)?t:re(i),o=zn.test(t),a=/^\d{15}0+$/.test(t)&&s?.startsWith(t.slice(0,13));if(s&&(!t||o||a))t=s;else if(o)return`a spreadsheet has rounded the toot's id to ${t}`;return je(t)?!n&&!r?"it names no post":{statusId:t,slug:n,postUrl:r,statusUrl:i,postedAt:e[4]??""}:`"${t}" is not a toot's id`}function Fs(e){return e.postUrl?ne(e.postUrl):Wn(e.slug)}function Wn(e){return`slug ${En(e)}`}function Vn(e){return new Map(e.toReversed().map(t=>[Fs(t),t]))}function Kn(e,t){return[...xn(t),Wn(yt(t))].map(n=>e.get(n)).find(Boolean)}var pe,Ms,xt,zn,ze=v(()=>{"use strict";qn();gt();D();x();Fe();pe="posts.csv",Ms=["status_id","slug","post_url","status_url","posted_at"],xt=[/^(?:status|mastodon|toot)?id$/,/^(?:blog|post)?slug$/,/^(?:post|blog)?url$/,/^(?:status|mastodon|toot)url$/,/^postedat$/],zn=/^\d[.,]\d+e\+?\d+$/i});function Jn(e,t){let n=(o,a,u)=>{let l=e(o)?.trim(),f=l?u(l):void 0;if(!l||f)return f;throw new S(`<${L}> has ${o}="${l}".`,`set it to ${a}.`)},r=(o,a)=>n(o,a.join(" or "),u=>a.find(l=>l===u.toLowerCase())),i=o=>n(o,"an address",a=>g(a,t)?.href),s=n("gist","your own OWNER/GIST_ID, from the run's summary",o=>/^(?:(?:https:\/\/)?gist\.github(?:usercontent)?\.com\/)?([\w-]+\/([\da-f]+))(?:[/#].*|\.git)?$/i.exec(o));return{gistId:s?.[2]?.toLowerCase(),mapping:s?`https://gist.githubusercontent.com/${s[1]}/raw/${pe}`:i("mapping"),status:n("status","a toot's address",o=>Et({statusId:re(o)??"",statusUrl:o})),post:i("post")??t,instance:n("instance","a server, such as mastodon.social",Ns),load:r("load",["visible","click","eager"])??"visible",isPublicOnly:r("visibility",["public","unlisted"])==="public",words:n("words","a JSON object",Ls)}}function Ns(e){let t=g(e.includes("://")?e:`https://${e.replace(/^@?(?:[^@/]+@)?/,"")}`);return t&&/^(?:[\w-]+(?:\.[\w-]+)+|localhost)$/.test(t.hostname)?t.origin:void 0}function Et(e,t){let{statusId:n,statusUrl:r}=e,i=g(r),s=i?.origin??t;if(!(!s||!n))return{server:s,id:n,url:i&&re(r)===n?i.href:`${s}/web/statuses/${n}`}}function Ls(e){try{return e.startsWith("{")&&JSON.parse(e)}catch{return}}var L,Be=v(()=>{"use strict";ze();Fe();D();x();L="tootback-comments"});function We(e){let{html:t}=e,n=[],r=[],i,s,o=0;for(let a=ir(t,0);a;a=ir(t,o)){let{index:u,1:l="",2:f=""}=a,c=l.toLowerCase();if(o=u+a[0].length,Gs.test(c)&&(o=Vs(t,c,o)),r.push({start:u,end:o}),c==="html"&&(i??=sr(f,e).get("lang")),c===L){let m=sr(f,e),d=m.get("lang")??i??"";n.push({attributes:m,language:d,isInParagraph:Ks(t,u,r)}),s=o}let p=n.at(-1);if(c===`/${L}`&&p&&s!==void 0){let m={start:s,end:u};n.splice(-1,1,{...p,content:m}),r.push(m),s=void 0}}return n}function ir(e,t){for(let n=t;;n=Ae.lastIndex){Ae.lastIndex=n,Ae.test(e),nr.lastIndex=Ae.lastIndex;let r=nr.exec(e);if(r||Ae.lastIndex===n)return r}}function Vs(e,t,n){for(let r=e.indexOf("</",n);r>=0;r=e.indexOf("</",r+2)){let i=r+2+t.length;if(e.slice(r+2,i).toLowerCase()===t&&/[\s/>]/.test(e.charAt(i)))return r}return e.length}function sr(e,t){let n=new Map;for(let[,r="",...i]of t.decode(e).matchAll(Ws)){let s=i.find(o=>o!==void 0)??"";n.has(r.toLowerCase())||n.set(r.toLowerCase(),(0,or.decodeHTMLAttribute)(s))}return n}function Ks(e,t,n){for(let r=t;r>0;){r=e.lastIndexOf("<",r-1),rr.lastIndex=Math.max(0,r);let i=rr.exec(e)?.[1];if(i&&!n.some(({start:s,end:o})=>r>=s&&r<o))return i.toLowerCase()==="p"}return!1}var or,ar,ur,Bs,Ae,nr,Gs,Ws,rr,St=v(()=>{"use strict";or=require("./lib/entities-decode.js");Be();ar="script|style|textarea|title|xmp|iframe|noembed|noframes",ur=String.raw`[^>=]*(?:=\s*(?:"[^"]*"|'[^']*'|(?![\s"']))[^>=]*)*>`,Bs=String.raw`(?:${ar}|html|\/?${L})[\s/>]`,Ae=new RegExp(String.raw`[^<]*(?:<(?!${Bs})(?:\/?[a-z]${ur}|(?![a-z!]))[^<]*){0,1000}`,"iy"),nr=new RegExp(String.raw`<!--(?:-?>|[^]*?(?:--!?>|$))|<![^>]*>?|<(\/?[a-z][^\s/>]*)(${ur})`,"iy"),Gs=new RegExp(`^(?:${ar})$`),Ws=/([^\s/>=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?/g,rr=/<(\/?(?:p|div|main|article|section|aside|footer|header|nav|body|h[1-6r]|[uod]l|li|t[dh]|table|pre|blockquote|figure|details|form))[\s/>]/iy});function yr(e){return new Date(e).toISOString()}var Y=v(()=>{"use strict"});function Tr(e,t,n){let[,r="",i=""]=/<svg\b([^>]*)>([^]*)<\/svg>/.exec(xo(e,t))??[],s=new Map([...r.matchAll(/([\w:-]+)="([^"]*)"/g)].map(([,m="",d=""])=>[m,d]));s.set("class",(s.get("class")??"").replace(/(?:^|\s)mermaid(?=\s|$)/,"").trim()),s.set("role",/<a\s/.test(i)?"graphics-document":"img"),s.has("aria-labelledby")||s.set("aria-label",te(ko(s.get("aria-roledescription"),i)));let o=Math.round(Number(s.get("viewBox")?.split(/[\s,]+/)[2]??0)*bo),a=o>wo,u=`display:block;margin:auto;${a?`min-width:${o}px;`:""}`;s.set("style",u+(s.get("style")??""));let f=/\btheme["']?\s*:\s*["']?[\w-]*dark/.test(n.source)?"background:#1f2020;color:#ccc":"background:#fff;color:#333",c=['class="tootback-diagram"',n.id&&`id="${te(n.id)}"`,a&&'tabindex="0"',`style="${f};margin:1em 0;padding:.75em;border-radius:.5em;overflow-x:auto;direction:ltr"`],p=[...s].map(([m,d])=>`${m}="${d}"`);return`<div ${c.filter(Boolean).join(" ")}><svg ${p.join(" ")}>${i}</svg></div>`}function ko(e,t){let n=[...t.matchAll(/<(text|foreignObject)\b[^>]*>([^]*?)<\/\1>/g)].map(([,,s=""])=>(0,_r.decodeHTML)(s.replace(/<[^>]*>/g," ")).replace(/\s+/g," ").trim()),r=[...new Set(n.filter(Boolean))].join(", ");return(r.length>300?`${r.slice(0,300).replace(/,[^,]*$/,"")}, \u2026`:r)||(e??"diagram")}function xo(e,t){let n=new Set([...e.matchAll(/<[^>]*?\sid="([^"]+)"/g)].map(([,a])=>a)),r=a=>n.has(a)&&!a.includes(t)?`${t}-${a}`:a,i=new Set,s=a=>a.replace(/\sid="([^"]*)"/,(u,l)=>!l||i.has(l)?"":(i.add(l),` id="${r(l)}"`)).replace(/(url\((?:&quot;|')?#|href="#)([^"')&]+)/g,(u,l,f)=>l+r(f)),o=a=>a.replace(/#([\w-]+)(?=[^{};]*\{|\))/g,(u,l)=>`#${r(l)}`);return e.replace(/<style\b[^]*?<\/style>|<[a-z][^>]*>/gi,a=>a.startsWith("<style")?o(a):s(a))}var _r,bo,wo,Ir=v(()=>{"use strict";_r=require("./lib/entities-decode.js");be();bo=.6,wo=280});var Eo,nt,Ut=v(()=>{"use strict";Eo={startOnLoad:!1,securityLevel:"strict",deterministicIds:!0,htmlLabels:!1,flowchart:{htmlLabels:!1}},nt=`async (mermaid, id, source) => {
  try {
    mermaid.initialize(${JSON.stringify(Eo)});
    return { svg: (await mermaid.render(id, source)).svg };
  } catch (error) {
    return { error: String(error?.message ?? error) };
  }
}`});function Cr(e,t,n){let r=(0,rt.mkdtempSync)((0,Mr.join)((0,Pr.tmpdir)(),"tootback-chrome-")),i=Object.fromEntries(Object.entries(n).filter(([p])=>!/^(?:INPUT|TOOTBACK)_|TOKEN/.test(p))),s=(0,$r.spawn)(e,[...Ao,`--user-data-dir=${r}`,"about:blank"],{env:i,stdio:["ignore","ignore","pipe","pipe","pipe"]}),o="";s.stderr?.on("data",p=>o=(o+p.toString()).slice(-300));let a=new Promise(p=>{s.on("error",p).on("exit",()=>p(new Error(`${e} has ended. ${o.trim()}`)))}),u=So(s.stdio[3],s.stdio[4],a),l=async(p,m)=>{let d={expression:p,awaitPromise:!0,returnByValue:!0},{result:h,exceptionDetails:b}=await u("Runtime.evaluate",d,m);if(b)throw new Error(String(E(h).description).slice(0,300));return E(h).value},f=async()=>{let{targetId:p}=await u("Target.createTarget",{url:"about:blank"}),{sessionId:m}=await u("Target.attachToTarget",{targetId:p,flatten:!0});return await l(`${(0,rt.readFileSync)(t,"utf8")}
;0`,m),m},c;return{async draw(p,m){let d=`(${nt})(mermaid, ...${JSON.stringify([p,m])})`;return await l(d,await(c??=f()))},async close(){let p=setTimeout(()=>s.kill("SIGKILL"),3e3);await u("Browser.close",{}).catch(()=>{}),await a,clearTimeout(p);for(let m of s.stdio)m?.destroy();await(0,Or.rm)(r,{recursive:!0,force:!0,maxRetries:3}).catch(()=>{})}}}function So(e,t,n){let r=new Map,i=0,s="";for(let o of[e,t])o.on("error",()=>{});return t.setEncoding("utf8").on("data",o=>{let a=(s+o).split("\0");s=a.pop()??"";for(let u of a.map(l=>E(JSON.parse(l))))r.get(u.id)?.(u),r.delete(u.id)}),async(o,a,u)=>{let l=++i;e.write(`${JSON.stringify({id:l,method:o,params:a,sessionId:u})}\0`);let f=await Promise.race([new Promise(c=>r.set(l,c)),n]);if(f instanceof Error)throw f;if(f.error)throw new Error(`Chrome refused ${o}: ${String(E(f.error).message)}`);return E(f.result)}}var $r,rt,Or,Pr,Mr,Ao,Dr=v(()=>{"use strict";$r=require("node:child_process"),rt=require("node:fs"),Or=require("node:fs/promises"),Pr=require("node:os"),Mr=require("node:path");le();Ut();Ao=["--headless","--remote-debugging-pipe","--disable-gpu","--disable-dev-shm-usage","--no-first-run","--disable-background-networking","--disable-component-update","--disable-sync","--host-resolver-rules=MAP * ~NOTFOUND","--no-proxy-server",...process.getuid?.()===0?["--no-sandbox"]:[]]});function Lr(e){let t=(0,Fr.pathToFileURL)(e).href,n=new Nr.Worker(Ro,{eval:!0,workerData:t,env:{},execArgv:[],stdout:!0,stderr:!0});return n.on("error",()=>{}),{async draw(r,i){n.postMessage([r,i]);let[s]=await(0,jr.once)(n,"message");return s},async close(){await n.terminate()}}}var jr,Fr,Nr,Ro,Ur=v(()=>{"use strict";jr=require("node:events"),Fr=require("node:url"),Nr=require("node:worker_threads");Ut();Ro=`
const { parentPort, workerData } = require("node:worker_threads");
import(workerData).then(({ default: mermaid }) => {
  parentPort.on("message", async ([id, source]) => parentPort.postMessage(await (${nt})(mermaid, id, source)));
});`});function qr({workspace:e,environment:t}){let n=["mermaid","mmdc"].flatMap(i=>Br(i,t)??[]),r=[e,...n.map(i=>(0,P.dirname)((0,U.realpathSync)(i)))];for(let i of r.flatMap(zr))for(let[s,o]of Object.entries(Io)){let a=(0,P.join)(i,s,"package.json");if(!(0,U.existsSync)(a))continue;let u=String(E(JSON.parse((0,U.readFileSync)(a,"utf8"))).version);if(s==="mermaid"&&parseInt(u)>=To){let c=(0,Hr.createRequire)(a).resolve(s);return{name:`Mermaid ${u}`,start:()=>Lr(c)}}let l=Oo(t);if(!l)throw new S(`Mermaid ${u} needs Chrome, and none was found.`,"set CHROME_PATH to Chrome or Chromium, or update to mermaid@13, which needs no browser.");let f=()=>Cr(l,(0,P.join)(i,s,o),t);return{name:`Mermaid ${u} in ${l}`,start:f}}throw new S("The site has Mermaid diagrams, but Mermaid is not installed.",`${_o}, or turn diagrams off.`)}function zr(e){return[(0,P.join)(e,"node_modules"),...(0,P.dirname)(e)===e?[]:zr((0,P.dirname)(e))]}function Br(e,{PATH:t=""}){return t.split(P.delimiter).map(n=>(0,P.join)(n,e)).find(U.existsSync)}function Oo(e){let{CHROME_PATH:t,PUPPETEER_EXECUTABLE_PATH:n,HOME:r="",PROGRAMFILES:i=""}=e,s=(0,P.join)(r,".cache/puppeteer/chrome-headless-shell"),o=((0,U.existsSync)(s)?(0,U.readdirSync)(s,{recursive:!0,encoding:"utf8"}):[]).filter(u=>u.endsWith("/chrome-headless-shell")).map(u=>(0,P.join)(s,u)),a=[...$o.flatMap(u=>Br(u,e)??[]),"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",(0,P.join)(i,"Google/Chrome/Application/chrome.exe"),...o];return t||n||a.find(U.existsSync)}var U,Hr,P,_o,To,Io,$o,Gr=v(()=>{"use strict";U=require("node:fs"),Hr=require("node:module"),P=require("node:path");le();x();Dr();Ur();_o='run "npm install --global mermaid@13" before this step',To=13,Io={mermaid:"dist/mermaid.min.js","@mermaid-js/tiny":"dist/mermaid.tiny.js"},$o=["google-chrome","google-chrome-stable","chromium","chromium-browser","microsoft-edge"]});function Mo(e){let t=e.replace(/\r\n?/g,`
`).replace(/^\s*\n/,""),n=/^[ \t]*/.exec(t)?.[0]??"";return t.replace(new RegExp(`^${n}`,"gm"),"").trimEnd()}async function Co(e,t){let n=new AbortController,r;try{return await new Promise((i,s)=>{r=setTimeout(s,Wr,new Error(`a diagram took over ${Wr/1e3} seconds, the limit.`)),t.addEventListener("abort",()=>s(new I),{signal:n.signal}),e.then(i,s)})}finally{clearTimeout(r),n.abort()}}var Wr,Po,it,Vr=v(()=>{"use strict";mt();x();Y();Ir();Gr();Wr=60*1e3,Po=2,it=class{#e;#t;#n=0;#r;constructor(t){this.#e=t}async render(t,n){let{report:r}=this.#e;for(let[i,s]of n.entries()){let o=`tootback-${$e(s.source).slice(0,8)}-${i}`,a=await this.#i(o,s.source);if(a?.svg)t.replace(s,Tr(a.svg,o,s)),t.rendered.diagrams+=1;else if(a){let u=a.error?.replace(/\s+/g," ").slice(0,300);r.warn(`${t.path}: diagram ${i+1} keeps its source, because Mermaid cannot draw it. ${u}`),r.leave("diagram","Mermaid cannot draw it",t.path)}else r.leave("diagram",this.#r??"the renderer failed",t.path)}}async close(){await this.#t?.close(),this.#t=void 0}async#i(t,n){let r=this.#r?void 0:this.#t??=this.#s();try{return r&&await Co(r.draw(t,Mo(n)),this.#e.runtime.stop)}catch(i){if(i instanceof I)throw i;this.#e.report.warn(`The renderer for diagrams failed: ${k(i)}`),++this.#n>=Po&&(this.#r="the renderer failed"),await this.close();return}}#s(){try{let t=qr(this.#e);return this.#e.runtime.log.info(`Drawing diagrams with ${t.name}.`),t.start()}catch(t){this.#r="there is no renderer",this.#e.report.warn(k(t));return}}}});function Kr(e){let t=[...e.matchAll(Do)],n=new Map,r=new Map;for(let o of t.toReversed()){let a=o[0].startsWith("\\begin{")?o[0].replace("begin","end"):jo[o[0]];a&&n.set(o,r.get(a)),r.set(o[0],o)}let i=[],s=0;for(let o of t){let a=n.get(o);if(!a||o.index<s)continue;let[u,l]=[o.index,a.index+a[0].length],c=o[0].length>2?e.slice(u,l):e.slice(u+2,a.index);!c.trim()||o[0]==="$$"&&Fo(c,e.charAt(l))||(i.push({start:u,end:l,tex:c,isDisplay:o[0]!=="\\("}),s=l)}return i}function Fo(e,t){let n=e.replace(/<br\b[^>]*>|&nbsp;/gi," ");if(/^\s*[),;]|^\.\s/.test(n)||/^[^{]*(?<!\\)\\[([]/.test(n))return!0;if(/[\\^_{]/.test(n))return!1;if(/\d/.test(t)||!/[\da-z\x80-\xff]/i.test(n))return!0;let r=n.split(/[\s,.:;()]+/).filter(s=>/^[a-z\x80-\xff]{2,}$/i.test(s));return/[=+*|<>]|&[lg]t;/.test(n)?!n.includes("=")&&r.length>3:r.length>0&&/\s/.test(n)}function Jr(e,t){let n=/[^ \t\r\n](?:[^]*[^ \t\r\n])?/.exec(e)?.[0]??"",[,r,i=n]=/^(\\[([]|\$\$?)([^]*?)(?:\\[)\]]|\$\$?)$/.exec(n)??[],s=e.indexOf(n),o=t||r==="\\["||r==="$$";return i.trim()?[{start:s,end:s+n.length,tex:i,isDisplay:o}]:[]}var Do,jo,Xr=v(()=>{"use strict";Do=/\\(?:begin|end)\{(?:equation|align|alignat|gather|multline)\*?\}|\\[^]|\$+/g,jo={"\\(":"\\)","\\[":"\\]",$$:"$$"}});function Qr(e){let t=Ho(e),n=[],r=[],i=[],s=p=>(0,Zr.decodeHTML)(e.decode(p)),o,a,u=0,l=()=>{if(!o)return;let p=t.slice(o.start,o.end),m=i.at(-1),b=o.start===m?.contentStart&&t.startsWith(`</${m.name}`,o.end)&&m.classes.includes("arithmatex")?Jr(p,m.name==="div"):Kr(p);for(let{start:w,end:z,tex:M,isDisplay:ae}of b)n.push({start:o.start+w,end:o.start+z,tex:s(M.replace(/<br\b[^>]*>/gi,`
`)),isDisplay:ae});o=void 0},f=p=>{let{name:m,attributes:d,classes:h,contentStart:b}=p,w={start:p.start,end:t.indexOf(">",c.endIndex)+1},z=()=>t.slice(b,t.lastIndexOf("</",w.end-1));if(h.includes("MathJax_Preview")&&(a=w),m==="script"&&/^math\/tex\b/i.test(d.type??"")){let M=a&&!t.slice(a.end,w.start).trim()?a.start:w.start,ae=e.decode(z()).replace(/^\s*%?\s*<!\[CDATA\[|%?\s*\]\]>\s*$/g,"");n.push({start:M,end:w.end,tex:ae,isDisplay:/mode\s*=\s*display/i.test(d.type??"")})}p.isDiagram&&!i.some(M=>M.isDiagram)&&!/<svg\b/i.test(z())&&r.push({...w,source:s(qo(z())),id:d.id&&s(d.id)})},c=new Yr.Parser({onopentagname:p=>u=c.endIndex-p.length-1,onopentag(p,m){p!=="br"&&l();let d=i.at(-1),h=m.class?.split(/\s+/)??[],b=h.includes("mermaid")||h.includes("language-mermaid");b&&p==="code"&&d?.name==="pre"&&(d.isDiagram=!0),i.push({name:p,attributes:m,classes:h,start:u,contentStart:c.endIndex+1,isSealed:!!d?.isSealed||No.has(p),isVerbatim:!!d?.isVerbatim||Lo.has(p)||b||h.some(w=>Uo.has(w)),isDiagram:b&&(p==="pre"||p==="div")})},onclosetag(p,m){p!=="br"&&l();let d=i.pop();d&&!d.isSealed&&!m&&f(d)},ontext(p){let m=i.at(-1);if(m?.isSealed||m?.isVerbatim)return;let[d,h]=[c.endIndex+1-p.length,c.endIndex+1];o&&!/^(?:<br\b[^>]*>)*$/i.test(t.slice(o.end,d))&&l(),o={start:o?.start??d,end:h}},oncomment:l,onend:l},{decodeEntities:!1});return c.end(t),{formulas:n,diagrams:r}}function Ho(e){return We(e).reduce((t,{content:n})=>n?t.slice(0,n.start).padEnd(n.end)+t.slice(n.end):t,e.html)}function qo(e){if(!/^\s*(?:<(?:div|pre|span)\b[^>]*>(?:<\/span>)?\s*)*<code\b/i.test(e))return e;let t=/<td class="[^"]*gutter[^]*?<\/td>|<span class="ln">[^<]*/g;return e.replace(t,"").replace(/<br\b[^>]*>/gi,`
`).replace(/<\/?[a-z][^>]*>/gi,"")}var Zr,Yr,No,Lo,Uo,ei=v(()=>{"use strict";Zr=require("./lib/entities-decode.js"),Yr=require("./lib/htmlparser2.js");Be();St();Xr();No=new Set([L,..."svg math template textarea title style select option xmp iframe noembed noframes plaintext".split(" ")]),Lo=new Set(["pre","code","kbd","samp","tt","script"]),Uo=new Set(["tex2jax_ignore","mathjax_ignore","MathJax_Preview","katex","mermaid"])});var ti=on((pc,zo)=>{zo.exports=`/*
Temml.woff2 is a clone of KaTeX_Script-Regular, except that the code points
have been changed from ASCII to Unicode Mathematical Alphanumeric Symbols Script capitals,
Unicode range 1D49C to 1D4B5.
*/

@font-face {
  font-family: 'Temml';
  src: url('Temml.woff2') format('woff2');
  font-weight: normal;
  font-style: normal;
}

math {
  font-family: "Cambria Math", 'STIXTwoMath-Regular', 'NotoSansMath-Regular', math;
  font-style: normal;
  font-weight: normal;
  line-height: normal;
  font-size-adjust: none;
  text-indent: 0;
  text-transform: none;
  letter-spacing: normal;
  word-wrap: normal;
  direction: ltr;
  /* Prevent Firefox from omitting the dot on i or j. */
  font-feature-settings: "dtls" off;
}

math * {
  border-color: currentColor;
}

/* display: block is necessary in Firefox and Safari.
 * Not in Chromium, which recognizes display: "block math" written inline. */
 math.tml-display {
  display: block;
  width: 100%;
}

*.mathcal {
  /* NotoSans */
  font-feature-settings: 'ss01';
}

math .mathscr {
  font-family: "Temml";
}

mo.tml-prime {
  font-family: Temml;
}

/* Cramped superscripts in WebKit */
mfrac > :nth-child(2),
msqrt,
mover > :first-child {
  math-shift: compact
}

.menclose {
  display: inline-block;
  position: relative;
  padding: 0.5ex 0ex;
}
.tml-cancelto {
  display: inline-block;
  position: absolute;
  top: 0;
  left: 0;
  padding: 0.5ex 0ex;
  background-color: currentColor;
  /* Use the SVG as an alpha mask (painted by background-color) */
  -webkit-mask-image: url("data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg'><defs><marker id='a' markerHeight='5' markerUnits='strokeWidth' markerWidth='7' orient='auto' refX='7' refY='2.5'><path fill='black' d='m0 0 7 2.5L0 5z'/></marker></defs><line x2='100%25' y1='100%25' stroke='black' stroke-width='.06em' marker-end='url(%23a)' vector-effect='non-scaling-stroke'/></svg>");
          mask-image: url("data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg'><defs><marker id='a' markerHeight='5' markerUnits='strokeWidth' markerWidth='7' orient='auto' refX='7' refY='2.5'><path fill='black' d='m0 0 7 2.5L0 5z'/></marker></defs><line x2='100%25' y1='100%25' stroke='black' stroke-width='.06em' marker-end='url(%23a)' vector-effect='non-scaling-stroke'/></svg>");
  -webkit-mask-repeat: no-repeat;
          mask-repeat: no-repeat;
  -webkit-mask-size: 100% 100%;
          mask-size: 100% 100%;
  -webkit-mask-position: 0 0;
          mask-position: 0 0;
}

@supports (-moz-appearance: none) {
  /* \\vec w/o italic correction for Firefox */
  .tml-vec {
    transform: scale(0.75)
  }
  /* Fix \\cancelto in Firefox */
  .ff-narrow {
    width: 0em;
  }
  .ff-nudge-left {
    margin-left: -0.2em;
  }
  /* Squash hidden mrows in \\bordermatrix. Messes with centering, but necessary to squash. */
  .ff-squash mtd {
    display: block;
    height: 0;
  }
}

@supports (not (-moz-appearance: none)) {
  /* Chromium and WebKit */
  /* prime vertical alignment */
  mo.tml-prime {
    font-family: Temml;
  }
  /* Italic correction on superscripts */
  .tml-sml-pad {
    padding-left: 0.05em;
  }
  .tml-med-pad {
    padding-left: 0.10em;
  }
  .tml-lrg-pad {
    padding-left: 0.15em;
  }
}

@supports (-webkit-backdrop-filter: blur(1px)) {
  /* WebKit vertical & italic correction on accents */
  .wbk-acc {
    /* lower by x-height distance */
    transform: translate(0em, 0.431em);
  }
  .wbk-sml {
    transform: translate(0.07em, 0);
  }
  .wbk-sml-acc {
    transform: translate(0.07em, 0.431em);
  }
  .wbk-sml-vec {
    transform: scale(0.75) translate(0.07em, 0);
  }
  .wbk-med {
    transform: translate(0.14em, 0);
  }
  .wbk-med-acc {
    transform: translate(0.14em, 0.431em);
  }
  .wbk-med-vec {
    transform: scale(0.75) translate(0.14em, 0);
  }
  .wbk-lrg {
    transform: translate(0.21em, 0);
  }
  .wbk-lrg-acc {
    transform: translate(0.21em, 0.431em);
  }
  .wbk-lrg-vec {
    transform: scale(0.75) translate(0.21em, 0);
  }
}

/* \\cancel & \\phase use background images. Get them to print. */
menclose {
  -webkit-print-color-adjust: exact;  /* Chrome & Edge */
          print-color-adjust: exact;
}

/* Array cell justification in Firefox & WebKit */
.tml-right {
  text-align: right;
}
.tml-left {
  text-align: left;
}

/* For CD labels that grow to the left in Firefox and WebKit */
.tml-shift-left { margin-left:-200% }

/* Styles for Chromium only */
@supports (not (-webkit-backdrop-filter: blur(1px))) and (not (-moz-appearance: none)) {
  /* Italic correction on accents */
  .chr-sml {
    transform: translate(0.07em, 0)
  }
  .chr-sml-vec {
    transform: scale(0.75) translate(0.07em, 0)
  }
  .chr-med {
    transform: translate(0.14em, 0)
  }
  .chr-med-vec {
    transform: scale(0.75) translate(0.14em, 0)
  }
  .chr-lrg {
    transform: translate(0.21em, 0)
  }
  .chr-lrg-vec {
    transform: scale(0.75) translate(0.21em, 0)
  }

  /* For CD labels that grow to the left */
  .tml-shift-left { margin-left:-100% }

  /* MathML Core & Chromium do not support the MathML 3.0 element <menclose> attributes. */
  /* So use styles. */
  menclose {
    position: relative;
    padding: 0.5ex 0ex;
  }
  
    .tml-overline {
    padding: 0.1em 0 0 0;
    border-top: 0.065em solid;
  }

  .tml-underline {
    padding: 0 0 0.1em 0;
    border-bottom: 0.065em solid;
  }

  .tml-cancel {
    display: inline-block;
    position: absolute;
    left: 0.5px;
    bottom: 0;
    width: 100%;
    height: 100%;
    background-color: currentColor;
  }
  .upstrike {
    clip-path: polygon(0.05em 100%, 0em calc(100% - 0.05em), calc(100% - 0.05em) 0em, 100% 0.05em);
  }
  .downstrike {
    clip-path: polygon(0em 0.05em, 0.05em 0em, 100% calc(100% - 0.05em), calc(100% - 0.05em) 100%);
  }
  .sout {
    clip-path: polygon(0em calc(55% + 0.0333em), 0em calc(55% - 0.0333em), 100% calc(55% - 0.0333em), 100% calc(55% + 0.0333em));
  }
  .tml-xcancel {
    clip-path: polygon(0.05em 0em, 0em 0.05em, calc(50% - 0.05em) 50%, 0em calc(100% - 0.05em), 0.05em 100%, 50% calc(50% + 0.05em), calc(100% - 0.05em) 100%, 100% calc(100% - 0.05em), calc(50% + 0.05em) 50%, 100% 0.05em, calc(100% - 0.05em) 0%, 50% calc(50% - 0.05em));
  }

  .longdiv-top {
    border-top: 0.067em solid;
    padding: 0.1em 0.2em 0.2em 0.433em;
  }
  .longdiv-arc {
    position: absolute;
    top: 0;
    bottom: 0.1em;
    left: -0.4em;
    width: 0.7em;
    border: 0.067em solid;
    transform: translateY(-0.067em);
    border-radius: 70%;
    clip-path: inset(0 0 0 0.4em);
    box-sizing: border-box;}
    .menclose {display: inline-block;
    text-align: left;
    position: relative;
  }
  
  .phasor-bottom {
    border-bottom: 0.067em solid;
    padding: 0.2em 0.2em 0.1em 0.6em;
  }
  .phasor-angle {
    display: inline-block;
    position: absolute;
    left: 0.5px;
    bottom: -0.04em;
    height: 100%;
    aspect-ratio: 0.5;
    background-color: currentColor;
    clip-path: polygon(0.05em 100%, 0em calc(100% - 0.05em), calc(100% - 0.05em) 0em, 100% 0.05em);
  }

  .tml-fbox {
    padding: 3pt;
    border: 1px solid;
  }

  .circle-pad {
    padding: 0.267em;
  }
  .textcircle {
    position: absolute;
    top: 0;
    bottom: 0;
    right: 0;
    left: 0;
    border: 0.067em solid;
    border-radius: 50%;
   }

   .actuarial {
    padding: 0.03889em 0.03889em 0 0.03889em;
    border-width: 0.08em 0.08em 0em 0em;
    border-style: solid;
    margin-right: 0.03889em;
   }

   /* Stretch \\widetilde */
  .tml-tilde-2 {
    transform: scale(2.0, 1.1)
  }
  .tml-tilde-3 {
    transform: scale(3.0, 1.1)
  }
  .tml-tilde-4 {
    transform: scale(4.0, 1.1)
  }
  /* Stretch \\widehat */
  .tml-hat-1 {
    transform: scale(1.9, 1.0)
  }
  .tml-hat-2 {
    transform: scale(3.9, 1.0)
  }
  .tml-hat-3 {
    transform: scale(5.8, 1.0)
  }
  .tml-hat-4 {
    transform: scale(7.8, 1.0)
  }
  
  /* set array cell justification */
  .tml-right {
    text-align: -webkit-right;
  }
  .tml-left {
    text-align: -webkit-left;
  }
}

.special-fraction {
  font-family: 'STIX TWO', 'Times New Roman', Times, Tinos, serif;
}

/* flex-wrap for line-breaking in Chromium */
math {
  display: inline-flex;
  flex-wrap: wrap;
  align-items: baseline;
}
math > mrow {
  padding: 0.5ex 0ex;
}

/* Default mtd top padding is 0.5ex per MathML-Core and user-agent CSS */
/* We adjust for jot and small */
mtable.tml-jot > mtr > mtd {
  padding-top: 0.7ex;
  padding-bottom: 0.7ex;
}
mtable.tml-small mtd {
  padding-top: 0.35ex;
  padding-bottom: 0.35ex;
}

/* Firefox */
@-moz-document url-prefix() {
  /* Avoid flex-wrap */
  math { display: inline; }
  math > mrow { padding: 0 }
  /* Adjust Firefox spacing between array rows */
  mtd, mtable.tml-small mtd { padding-top: 0; padding-bottom: 0; }
  mtable.tml-jot > mtr > mtd { padding-top: 0.2ex; padding-bottom: 0.2ex; }
}

/* AMS environment auto-numbering via CSS counter. */
.tml-eqn::before {
  counter-increment: tmlEqnNo;
  content: "(" counter(tmlEqnNo) ")";
}

body {
  counter-reset: tmlEqnNo;
}
`});var ni=on((mc,Bo)=>{Bo.exports="d09GMgABAAAAACS8AA4AAAAAQFQAACRnAAEAAAAAAAAAAAAAAAAAAAAAAAAAAAAABmAAgnAILgmXFxEICthwxX8BNgIkA4EQC0oABCAFhlQHIAyBCh+jNTMDwcYBQMLe3iiCjQOEGjwO+K8PuDEE76D6jHAQlli8ik4tRHgIIzcV0wnC7xzHcbCq6swiTZnK574sIY6Ixf/prXV/hCSzw9Oc/r2T5OJ3cSQQI1gIEUiCBGIGxBGTlrpREdv6R8VmtYnVtv12rJ1080618/LQN0b7O7PtzqsjopFHNquaoVRCEbd2oWMeksqaKjb7W6WWSJbzxbdsR1lrSx7QDvMG/P9r+58VJXiaEy5iM4h9GSzPUEnQzLOipihZ6aqdAW/vbwDZV6rmqwXaA0+h/RSm/3cu2pBqN1XEtnvt4hYk6AwSJwFWiFQkPHiliBXPRef/zWlJV+n6bWnqlJPYrb3jlLMbT+P3XOL8VEsA6TW9BgdugHRaYLUq0erG0wBhBa6pJ/z/m1rS+drrhV5KRZ3fIhx0gHn+WBvNl5yVRt57lpRia7uc4rO3ap3ils4a66gVgLT2lVJQWkEX1mBYqYgEAF46CgwO/P//vab7nP/SrnKUbvpL6ctD0TYVx2yAsnwaMI+tJTaosLU1CRVY+7o5W+K8dKqlBMvD5CggNP4oG2EgeG9cBkFrr68M3tEVGLoWFoGQ5FI8kkK7JstNK2lr2dsuVRcfluUgCNh4X+M1mFJiibYFiIzytdwKE+xWI+grUSOeGIEzwUkdHDWNbh43lPWO6x83MG7muHnjFrTG3O56be6PV3vftnW7a2/++O2zD2LA3SKmJe9ZQMpIDwDmHmTwQul8uSQGBDbDZkZTso7GBejQC73AgH7oByYMwACwYCbMBDbMhXnAsRa0S0Ek8OgwF+DCUTgGPDgJJ0EAZ+AsCOECXAYxXIU7D5HqKjW6oUQy5bS42z6GALTXdOEPn1CoBRSPkyQ9/guxrx9Duf0QKTgk6zmvVeJPwN7/wwWX9oXNnfdAtUAOGw8QEEcODQBIy7oBhpbiuRBo/jBk6YCTxeTVx+jNu1KTCF1Fj/XZCfPuZvNzUiUs9Euy0vo7KY6mJS01e65Ea5U1NWR0mbMknU/0V5qRGe2cXN4B4i4xoFBc6RvegEATgXq/FBhfRDALUCw47xOgNKAwb17Liq2C5qYFwGeckwoKIEtfy1HFH9oZjaptO2h+GfML179K0RLDs97GFznF0r3zUY0BKi8MEGweRjGoLW8CwkgPvFqr/Jo5sOX0qZCgMQYXf1FpE5cQa0lkbh5PO8IxUIfimITz3uCMVusAi87JA2G1bYF61qQoqpbWUlCKRW9DeojVRikbcOvH3TwYBgsH5UmAGq4ZE5VKHhiD5nn0znw678cUFircOKeDWWhgY9qSKj5iwYPIQoL1DkSAVdnAgSDMsjP9RaW9KCpsZpUWGGwSsyQCj9/Ein6P08ljK37sm0FmB17Gx68PjvOzi3dxLirE4VuDs4sBaoATSakI9lCZR2BNAeyYQHxRNaANmg7KmtS1t/R2tOe15WgYzL/FuTTB5AyW8EoddzXjxD1WCDpgYwCBygageto5DxsVfP4mwrGgCYzdZaEboATlN6T+ItY2hS32UFr+uZ1gPNyJ1MBHhXgXGgSoYJciNIzICGKjJBkj2RRSTCXVOBLTLrOhFvCuTQ6/TS5/D52GDbpCTqUrTdKckBlGbgSFUZTGyDAFlalkGifLtKla6CjkMcoyRNFIDBq5hHeFOua+NBqQF+QtG/IhzeSN0Podg7LmqXLOp0+v1kWdwQ75y4rp9iReTkqaOus0R9Kvh27ILA3chyjnHQWAEKDhvBAS/oTuvjzjO7ZT9bp9vqEA6jSTOQfkwBeooRDtka7BSF4AcHFkqgkVFuEpteYDKaJ75GFZc2k+6hXnDhoPxcJgVN0+eL7BDCAhqH8EWTI0XlgVjUldMVM2Ksqq5ROCWqD0RcuY3631Ov6A03ZyP+C8fZACDhZxqiiWeI02zaAcTpSxKA34CTDz0kDYL8ETTu8GZRyqu9wh9SaBZpv2O87AOQX2rejpIbPWZE1albL9Pcz777qEPmjWynRBFnhOI91d+jPSzYo9SCjtw7IdctbtlLpKLgNuQdIUO0SPUek8oYRu1R1BsdiqM++AZ5Dk6TG7Q/HMfR5m4LSzGkax7h2yUCbLTVhcP1NO0XXV7HFnVAZTa7nE6auoLrVVo1sXSvPLu72Yb9VeNaZ7fhswB+O4HRRFkaYuYB6qmKctQNmiofc6okzLehjmTZ2wstxh+dhOVLzlIRz/xSwCU4XEmM+d7Tjv86NPclaXQcY2sPvobZO6fFBbnoVggO4GaCxOD9S6Bct+vO99qBDYOkBhfPID05bAX5BwYmo1LYpqq10QIbklEF5VYICgsanSgKoAopC1huk0cSQb0QCimLXGm+47kY3qAKIaa61tGrkuG/UBRA3W2tg0dVM2mgOIWqy1tSm4LRvtAUQd1nMnKDZ17XpjC3hZ1HSrnJ4dJGyy0rsuWYK+UkJ/KakD0+DKYKeUoVLKcCllpJQy2rEwVixMKxamF8uLcfV5GgoXUFP7eol3nkGUoVl55Ys8CACt4bgLJbTwHrqci13urkELXMBmYL9EtqC+p7cuZBWA6mcG9O3GYJNIRekMRuJpIpY0i0Ps5PKoe+QjXEu19uHLalli4XRBt4C9iN3D45+lNUrj61hjwiZy9vzB9Y+vO0eyGBgDTTAQerdVHMPXwXcZN6deOXxG55dr5zRuZW8E31oKq3tb7UF8v2rcarppqV1GoY3E9OC0m9wrr3BUkGoQIAXhVSH4geCm0ATrb9tO2UYYes6jzWGHUih4aG4RMiW4KRS+L72nWkkFxTJuuFYYxTEC/ogFcdHCSwmE7x8rZn5SzMMEKu9mitiEgvP7SKZKiulAEUqlXE/lDIft4cgfcHOqcvMHYJgWFEvzCeFVW4L/1wkMbVsjMgOe4nJKpb9EJxTE38YoX2Bu2gQQCNb4OSVlJWD3BJ9oTn0fPhZyWU8pVWsUhrsd9puCBoiyRp6kiHg6MoITb4rjH8yfRCw4Sp/gQwTxalThPTeuT7SeSZWeW2doH20+ViyZRyjH1KXZgpux5Ngx7OaB4DOHzjQviDcBbixoFprC2JiMwOynX2PrOu80MTA/nfCQLzwRvtQWdstwPIswelZp3a6fv8Xj1aMsBzoOucdbygT2+9XYBCdGStvsmSID6LS85YqE74oLDgi+IW9pHytPkGbwFwWrzeqVOcFNOXprrITjq2if0o727INIP+ySk4Q1OMJKGGaHt20rWPkLAmzLEIJp0TgazVmAkwsULojw6vgF2B11o3H6kTnmmb7mWUtx8m5RxKIw4dznzEOF8F1A+b+bYsQobURx9a5t0qcyKajmz8nUOagiYXifgvFbZTx0rQjAQ1GeQrajThhmg5cSiZ6i8OYzCsUyTuRjk79aeKzGylSehnEbGhW9tlGrJSMRHSaJ21Ot8vKGGdPlEyejkL1BIcv5gGUB1qpMkT+ssBAFtQophEv+eIK52em0IUlAtevqUXC80ta2lk6pu8XNsLKv83Rbk7B0TWWdwmIXRIIFP+jStheeHKz/ofFUam1xM5AQZ5c/YxnmR5r+6tYKN4XSOGzkdvoEdPQFyCLBfzCE54AYjg8XJuOW4Zxg1Ut7M7JE4aDgM4KteVXRrOiDRUU/3WQ2yqeZwbfUYT7pXI2VDtZHxaOJuuylNLNMS98/8dsCN0eY7+3FI+KShat1U+BtBdwcAZ0FugofcUajDyVykQwP2nWN6xq1vC8KB0PgVNdBVNz55fYxHyfp2l4gucoyxbYZJW+UnZlpxyBGkYIyPRXXuVFlyONMt3mYEA89mcsZdixQUF59plxM+F+e2OZ7R8R0lJbYoUTu5h9pYjhoKZRIoijHloqbth28OtBuyd3lZj3SXmnXnCIPTZ3Y25PqvMjCSKVucJpqNVDEAkuqYjg+Wego4Ws4P5Epbm8E2j9oXBJU0b/l6Cv/6sEmAnl1DxED3UwiWJSx8mZ8Afttw34qceWp6LQ84NGbUmQfxCdBIXufd1rGseo0twXtFJomHyDwEfcDwfdTKCUnxD1u3N3EdzOFMAqjmrAmohLZWCWzXvFUQty4Hin+Ls2aBdBkG7Pka3EpnOANpkTl9r9rHMPuNxME7ndSUJS82DLhcFncY3AjFHBh//mqWY34vCl3eV0rMBrdo2R4mAi3aqGTWPzj148DZcqiTFT6LYBdfPELplOqNmKQgnXbFIbynwqFD0byrj7GvzNbIgvXQKOj6Y0h9QRlTtEw6isx8G81kJ9M9WWVk6AG+B6AEn6ZjrVahbC6O1fbwi+fqCWhAUajyLifLmA5w8kDCqFXXgk/fYIGtVe+YFwG15wnZF2n/OFi1uFIC1ZIrRZQrcZZbBXHfrA60o2+ZjiDNMS/G1+D3JjUu8AcoEz4Q4DhG+lfq2P1ZM5Ta28+ptDtS2Oj/JpGlKWRTqXEwEB85o35Ns7esGXpxFVxUdIXeBz/BQopEOlT11lg4Cp3q9TPZ84IJ2y2bXK/GLg4ZTHuzvOXjMuWB4+K/Xog+/+DMV+GQgjjebnvLxjzqmdmTWb2Y3XCxgZDHdBZGTunVD+qU+iWPVd6F50noxQqSSNZwowSYBiomuCKJI3T4M3/K4TSihRih2zDGIj0plcV5YdJI+TpgDqsFKhqW8fTKdjsUegnKWvBWKd+ML65swfmAdhQEuZEL+XAxZNd7otlYJhnGmri3wh3Ctc1ROPAZndQPGQeDYIytMH+a3QFOhYJzKvgSA4r2rUc/ZkGdiuKJw5/EZ9kxHKPgAbiRO5Lra/v0jNLzVudveI48SOZk30oSGEiQfvO38l4qgqNdb8c8Z16xnDA3Khwj3JcMF0viVY441HHelwT8NesyYudDisyw43qPHErPDbJWje8kzbNJkiZ7XfZSjYpKa4zHO6FvrC2N3ZfrqmU1IYDtW3yh/44HRpu6mib0uLm45O0ILujzo9VbMw/0rurTLIUgKNKeuhZy1BWajsyE3zjBIXs2czQ7+DuKmx8DWyyedVlKRSbrsIkP8YUVhnq/EVRZszz+8MXS4mACH+2jnSGeuqwgiqqau67v2gsbVQhv3s2qMrpU3649s4g03MdHG7e4LkyP8x2oqhfclXOtQ+OMMP6R97dKB+2JabWtuOTGauop+M+RetinTnYaAjIsyU6L9/AfRjAG8BK0q7K3018fyZijAx6BDu2hssFtKW5A5g30x5ICnFzRfZh+7CJpSBScrmeDkuFw1uvAmmhMsC+KeUgsa8YYRUP1z6AanoU0V22ylKBJtIGwOgsuIXPaR2Zym5QUlUAZFhFB6V2dbDzJ3extld2HkabyCNQAS/ZsszuzwkrRuwo5vMLMTeLOqmkKx61h8KSqk0DL/h9KY1PBaqSpMScgVdlhm13GOgonGhcDqqejDUDnNmMZEYsGefF4MmwTyBoj/SHk27+wqF93SKA0TsVo9u9ZtTEcrcilfZmlvnAHQVxl+FpCiLIPbck+HFsXEpExAKSgg+U4UixqEtxrhvtwRccWQ5uLzwZtSd7yF5xUx1zZFdPIhKCRr0Rl87o3kkvOZ7CXwx1/OkCMw/W3gE06eCHI5fuR5UepRew4ldmFrg6tYnDLUkaCMC0o8vNkI2fiXLVG64Io+gGIxdO9OpKAZ3d4EGKG/VqLiDvY4MllSqHlXfWKESlWUNRzi3VbfDSeLZtZWvfeWJELBBVs7qh8IPQtryUOJbRvng9GxydZPrH3MkUAQbLeOfUOCyPiDZY/ET33Bi/ZFQ6ZC/QK0J7c+VxsOJgs/3x2Nb0I92qz4A9tk5JFwvnmnDuaHAnK6HMZho8r7Vg1HSDgOjB1e5bNZnCDdIXMI55F1ck4YUT5yFnyqjAW/YQhL6tHgh6wXZBu05/Vg9Ff+DM+2SaavLYtzLR9+9sKnCQEP73g6ABQbPkJc2ZH0+bx4meRkhsrF89CruPza49Nuy/9dWfJGjhZ/6OCbPU25ORjXCINeNQccTXwk7qTTI5CnpIUkhBeiPDF8VcYBhycl2AbG0xp8Zz2efKSDbBifckn4rhVCGFurvQf0fMwiV1yYK/DmMMie5uEVIZvXkRoVqycJ314NvQwY9FE10rjk9UsUbFfguRe/TdxulTBDISAtgWa71UH9PmF/GdTdy4ggQkSdau+fLCCvpichjtTupb8eBlg0cMkj8qmsMtiXra18xfWnfgmKIjmMVk2868LuV2yicd8vwMFR31pMw/ZLCSixYdbtksKgvlQ5OeX0nzHxEBa1oroAr3vV7IJH6tFETjF4vOYDWSalb6Y9XzV3mH0xYpFj2OoEto6Pbt4yOxQHsks14RHPWI8q0bc4TJJrlsNYJlyipIyb3R4ap9L85xzWpzpFVnV+l8aQuR+w4mAEgoaU728eMBjXuDkMiftgXZX+gr7zRXJOJQCfe1bJoqb36OrVL31+R2N4cH1laNYO968q8DH786/bpfdL2HFFGw7r9avFC/PHVkelyyaus3TrpOJTmYQOS0jPp/O42meMuRKIA3fX+z+9bQmhvud5LXzN+fQTOMl8SzNjerVBJ3wf4aAwxbEVkoi/O+wp2W3vPdn4syFPIvIz3e+vj3XzjKwiJOJ01//QWmcslqZbBi7neo9gUNGmJKwZP3dqEMj2plORNaOFswO4ku1ZI4tjonJb9KNfPooiebW3udBd/yZhnrnG7hMnWk+f85wQaMZbYLGxdeXptVu4OkkZAGppFoSo2r9V2pw+amWel5pbl8ETscDr+/acPAPiZipY67lK/coFQlAezLq7P4amHuCXrApTxq9jwuov27MN+R6JWIOTOdgKWKVzSXVvILguV17TgVImDxec4XpsYFS2I5yy9+zmOGSFLID16aKSM7zk0qHk74Z9Rfnx+8I8XlCNgUSTFUQJpRGouKJV6JOVMEdEQGyeZWBJc89+h2LgIg0As9xD5ruZQN/qHD66Y/St7GNtKp0zzSl6+qUEplfvSrY5OdeuEMkTNivzmtUy5I3n3j0pt1ngrF89JkpSv8WwWgy1wn59puVSNZgXtkhtFeVlXVWaI6oP9inl6kQFu8HU5r+aaqOy1Exv9+KVQbZkqj8f9BnpCzUv/Ood0+6fW9Xl5Tv8QdbRqqd1yAGdJYNj/I2hBQXckLzReRJkcRs0Pj0gcVbBvZjeIEKZQcrw41xsrqZpKfX3L8cPRhd1al3FNvjSJaTItZGRT0DA5ILsQvZIPQPaCFPmuh4kKs6AeduJVrdKvGEAaRK/Cc7Ip42nT/tCdLuvI2P2Y5AuA+CV/ECS6cXSk+zmbu6mahE96qsx4yNS85Nce2+M6nbPbqHvvi5y46wShdJGNueunYu4y2Vo7wvxt+QaiH8Vdx1MRVRmhG/Uwa//NUfUYHzMjEAh3sK0l0S2V/8XcvmNx7hWwmX13KD19S22erCbDrOSG8mABoJmThTrCoWEmSAaINrPrigj99+SalRTeQUd78n0xdbgkVPJWZAmfA5KhUO74pi4198FXCM6O+go2tKS8KXB6KU1tIieOYPfXCgz/GuWYLlXvv2drsXeU2/5DG0UvpTHLy+qp5rDhC+X7nYnXiJ5DcbI51rKl9nyAJgC6hYsjCmV25rXzGpujZmt1f3GGmpzP3V7a/CSWmnFhoAVQc+x1HrJ1Qlss7L9Rf35X8itxam5WndS47lJshmCUmjiOMNyGtq6hQleZWprD1itPNtYbc1d0u5+HZgxF70d8UHyjYKxteWvhJqKUgcGg9FxPXbTtjCwJb+Vhk75zJnQg+W4WUeEuDUzkOXWvpeHljSbWGrqQpbCXXn5AbgY2CE3EYW6S3WRI1fMmPkXx/gcNQae6ounnj1g+e2H3m3TaaTV1njh/9zBJLgAFmtevjWZWN9sqZ95qe//yQ0NLUy07jycg2kr9GCAVKhgpMPsOxOLR547THboqF/rPrOz9deWHPmrdXXF23DyIIHLdTkJOi50wv1Sx5dZWOFS2e+Z6Xc55bnUECIl8TE67bB/MKbTh85J3OQFV+138icjG4ksnhOkler5g2ZXghA0L+bGob6CBrAZzAJl6eeHn+r13dDMGXfwh2vZQrkOWeX/i0HkrED7uag57/Cve5F3JrwGqnZ/VbitVLtldiJGIdC5ockOkIQpWFKKh8z32DtwnGkdoTlDM4gE+VRSP+R7eNssFH2Mf5EuGuL6aqWl8pzsPRqQL/20qvXrkiQ7L7N3uBazeC87aJiCUllCMS4psn3eQehHbpe1Ha6PbK0rolwvKmQZKaZ4bHA1d/4tpdXgenj+czxU8D3rJd7+cU1rXMLTCSt8SyTNb9MzWJ6/7O+wAA2GpdrP1IG5rNhT6VZ8/dz+e2cmK+q1PFPpYLI0psDKnAX3TIaOe6EFR4VitdglGpcJysWLjBKflWWnBfV6rxodlxe0/STd2keWwH0NrGSQ4Vm3OSivwPyZUn0xidxYNFAwlfe6RRVX30vF+b+tHjFQyUZ+rXvLbla1ewYrB6ttNxaYjRTOGzL35ct8DR/Js/6sheDq8yiuRnl5qqjhsGkBCWhbXgmJSySYFDwGuWXDRrQeyj3rl3+hrsjLN0Xwlb1Le+enxN1JZ15zdyLk2Vp/1TNnsBrIOp7TgwNNXffu7MsnqRfTMxYXWWRNPeHeTyh1/Fs3+0jN8AiVFRRsYWj0jLH9326N1LOf44zw12rHffpuWfUOFIVNb0ENJm1iucHlPCZmfh6Jx9OLF3d3nTfi13YKwozk9Pk18a3HWdHS7aUzl6rBJy2a9vAdSyLBRJ3TYQWjwj3ZmxbYSXkckD4daHy++tRRg8IxeQeyiot5nLb4VmttrYn8zztMzOg0f9mUIXiylzzXqjNdErVcq58l2KeetWNEbMlw/xqlx84aja9fh7Y+maXmHHp/OPU2Ta4PUcybnk0FfT+3VNyfPkMhJUibtka9XW1gsxXuanqXJvYKYlGo0aPvVqipAW+BGXeag52AnBtU5wVg1/eF6HQF1ZVAcCl1UHh4Z8rdbKQnemmFdZnfz8Cpi/o6K0ATVfeIp8zdlcMeBN9Eygii0BRcrkw7tMxoNcOlOAX23Z+TwMSBgmqdjAm9bCmBRPH0gSJ8+jsFKLwu3dCW7ig/guHUwZw5FCz743EIhACC1H9S8yTnTUFXWv/3vYg8EbEYL7LQt/Dj6DKOryX3Bd7f57dvepbTmtnH3/7U0yFzLCblv1PpKUufZil6qq/trMMCwwGrbc+LAQPreHQU8aYy5SaQrDnzxR2p4c/iYvWduwJjigPmEnCSKOHtSGqlI5C1OyKxAEA27Pzge9Ay5XQL4UwWmIDRjgBxPDEVPdgn3vD9zdJiflZOEilT8sUmGeXI3x6Kmz+z/MXXpgSLlTyGgv4P58Qk0vsIffn1RSUmLFrq2PU6TGJGfbxHBPbR1rET8AJ8JBgkLvji2YcfJ4wpr+Rm9wpyQyl+HXVfTUzQnvK82foeOc6zu9uzQRmykKrKLBG2/9+dwqEkUm30PuJHV7cBhFRB9ZWEvoicBWo8s0yAgUEECCwHGYPsjvKmuIzun3qv5YzNHc2J6Nwrq6HbMR6MI9FIdJqlx42i9C2ZMXsNmHiue0Tf6+vqZG2Z/riZzM8fXbmMmpaYyz7vkf7TC5xe0ULkFOwrRkUpy0+HuNa9PgvZ/wPHVucucnK8YSE/0HWULTR0P0q+2PfYdgS6lI52skMMwttWk9rJn2B6Ni3nOuqprwVGtDT4V9/qGkVlnIDo5gdZJMyUsuyije4PPY2/8vmtFrKe93lysZD6ar4JYl3Rsh+vFQkLmUIoZ8S8zeemtk+okyTsqtLj5S/bn2lXefTksZV41v1f2QF1m+ODXHZx5b6QnlhKgjpHpXTJxqe02V/qik6//vrw7a7XoA/vCzbndXGs73kDDCtDE/CTkKXnZzWb4ahVDPd/GspohSlueUUfTZvZNzP9imVIXs/vbmBdx4Pr8wWGCVbZ+RGh0x+TYnPVawicIf9VH5d56UprsPZf8PwF9t+Xk0wD4HqaeyONN6hUOjnn86fD2AMwtzqCM7UZY644UZqlpJGOY5KX01BgJgiHWR8ob222Jm/sO3PcwNXzh2Ts0iz1Jy88nECWvDaL2vVzmFCUz+Jc7PHkwMb+aNSBr3HxCwrNu3u3DMTu/m33ft0TlVLpN3apbWGb+y6yDU2lgXJDBe3f3z89ghMo1LdafvuGpOK0Z++JyxZZ8iKOqvnrJPZteF7Ikn5lQxPhEVRRDw30/uqp9b0o6H5Z0rUj0D9rZrrNtfw5E2osyZJtqYln3Hy1rYzPmJy+k+nydxOogc18lMOJUKwGap9um4NMdQIQobIUWz8pcsZihCfWzEGFl2QEhw+FezM+/z15uj23VSiLhMwXHqNP6IvchWHGKfFVjlIoIUEeFnzgwqD6tt/vISpoTu0HqMl+nVGk8WG4dvF9aUiMmS6Y+sPm2LnsmnjSAEDc3d+9LMR0pjf33KAtiOm+lT1TYOWUCZfb+1sszLwLT5xLEjX7pytI6E4Sdl26JwT76d+x3UmMLSfrBMwy0k5VIMpbLkMgQzbGt27FzMD6uJgrUsjNiSdfGdTn9DoP8fA0HI3LurCj4WNr9Bi20Aj930OSx+YyQ8bzURWo5i0RIKNm3q9H5nh8Z1dKfTa2tJfPjhyuPSOIx+UGPbLRpm2b9BMwUy3a6MthzRnivQFw+Y6bnCo2fKmzzeSwTOwtFZoqwqmVM7WxL4prihL9S0oabVHeggCRqTir6o9WnH1F05oTxnbG4PD3q73tsVPSoubMr2PGFwuTJv4XAcRm1APqHLcSVyAy+Evt/1/njDcJz4nhBSsDnEhaOhx308feR3Kjxv09XPmtuvAKjn4+m2ODv/UzU/e+ReRk02y9jLJfmfgv9M2xF0ryWuGyVle0XJJ45DTU2qVXLJrYVdPda0V/MWSVs6ncOlcnvg0PqakaSW0QUs/oNUMs6hFGGOqRfzg97Kjukgg6pFOEwYJQm1eu85exvmpUeqUf7nztSqoQlDCEMBzGf4Gp8Je0u+sBKRmyb1IwS5Ul5ZUak58G5I7CN/FCffyi0RqjLoPE4efQznTM40k0JHarT9vLFiSSrJpSEUGSGXm8Ivm9vLNcNaQ49ludZ6GmVq9OxR49PDpkqmFRHCMPkMoC0lOZp9rG1R07FRaLfIC+byRNyG0Y77E/a7nI5V0AepgtGtR+YM7ctYb7wnlKRxjW09LWuP/kL59IfvdLYsDF2Po9tv1Cd5Jywzlpn8h+cGkwiNPaoKQXXzWU3nDRh4eBtCpXlFeUxrI2PGuluIFr6NwxuRwjeykq6ZCoPO5s1vSEsbiJ9CzAP9BZWns5MbZdwNL2mdOvdlIU0MwLMw9lVVtpCN0u1mr/+rinLI0JR9V/XJ4Kxb5uoOduAEB81bJk8qPcggTy6bU+rbuGDuIb7mh0GCt/neeNvizJ8IRHU1hcvjgkGIB8GFr+TugQhLac/axfXv3Hdx9bk1ufVkgQJw4/M34pSl35VzViR+/q2D/geRDE/1NUDnOfva8ubxLkzVjNhAysZlZ7kuUo6iydKpE6PPvbpotogQXWMSCsl4k7Ai9DDHZUao6hLW0sLrTcfzWRAYg9EPTA187v76l+4/xDFrdIs8Wa+jj5B7ASDvXrMosWDhuTDDqX/5FXjJpKX8fR50Z4FDx85ny2XNnNLz/oaRX/55f9Wefy4cx8erdM/t//+j+jzegiAcvKQNv60U1NVuBrvCd2vvRpX+op8adDGwjyNWLsiZNa8X1O5PTV4nyWwl2YedkfY/10oPPU0ulFnN0lJBEbslJwVyRhtmTdWQm0lyBUl8oiV/U5fTGLODJL7RkFKmGGLODJo8ozteUZSFolKep3QLuiNYjmIzQdDTtphOMwYBKq2tfRd0ASD25QUwtndvQhTMuzdKdwFmTkm9gEJYtl/A8ma5/PqwtcUiDsNGzDamV7ce00llaZdNSk/rgyJ5r6QOlVJOnabRyyFjUd6gU7bvpDpr+qbHpkHnvl6nAMwywDNbOYPNa9WBYNDs1hI/qUdRKmKYxyUDhvWLjHYbN9CCMbFJDmYoT3LBTY6YVyxRNcf00oZ5DzS0902uRktUaf+FVcPaxOUmPbVE0sAid+PXSocxal1Cp6ZCXvqjp1fUpbFmGm3yjDa9pktcu/VieiI5rWe6+Gek72UGbRZIzeQR9JA+W9lJKoc5KztJzY6trhPvrKsZWaUGsjbKjPcgZ9vKIcNSmjennR9oukyZLk2pvWexM8fixGs1UJEj5+XYjoa58EUaf3LIkdgrlu+1mThP97bMOyuHI+qNLJ1zb36fSIFzMQphWjFPq25dqLN/Qeci7q7x4VJ6Ww/ch66tq6kArN8K+CNuuLtClL9iKjkvbr7FQgG+WcyDR6krHiKLKJKmBh4vgazJCTlvKMGqtRHr9xqwDk3l/Mf5Rk377W8imdzqdvWDgwJmzv3ycPn1uu5GnPWxjpU="});async function ri(){if(Ht)return Ht;let{default:e}=await Promise.resolve().then(()=>$(ti(),1)),{default:t}=await Promise.resolve().then(()=>$(ni(),1)),n=we("math.woff2",Buffer.from(t,"base64")),i=`/* From Temml, by Ron Kok, under the MIT licence. */
${e.replaceAll("Temml.woff2",n.name).replace(/^body \{/m,":where(body) {")}
${Go}
`;return Ht=we("math.css",Buffer.from(i),n)}var Go,Ht,ii=v(()=>{"use strict";Pe();Go=`math { font-family: "Cambria Math", "STIX Two Math", STIXTwoMath-Regular, "Latin Modern Math",
  "Noto Sans Math", NotoSansMath-Regular, "DejaVu Math TeX Gyre", math }
math.tml-display { box-sizing: border-box; margin: .5em 0; padding: .3em 0; overflow: auto hidden }`});function zt(e,t,n){if(/\\(?:eq)?ref\b/.test(e))throw new Error(String.raw`\ref and \eqref need a script. Write the number, and give the equation a \tag.`);try{let r={...n},i=qt.default.renderToString(e,{displayMode:t,macros:r,annotate:!0,throwOnError:!0});return Object.assign(n,r,Wo(e,t)),i}catch(r){let[,i]=/attempting to redefine \\([a-z]+)/i.exec(k(r))??[],s=i&&e.replace(new RegExp(String.raw`\\newcommand(?=\s*\{?\\${i}\b)`),"\\renewcommand");if(!s||s===e)throw r;return zt(s,t,n)}}function Wo(e,t){try{return/\\(?:(?:re)?newcommand|def|let)\b/.test(e)&&qt.default.definePreamble(e,{displayMode:t})}catch{return}}var qt,si=v(()=>{"use strict";qt=$(require("./lib/temml.js"),1);x()});var oi={};an(oi,{renderFormulas:()=>Vo});async function Vo(e,t,{assets:n,report:r}){let i={};for(let s of t){let o=s.tex.trim().replace(/[‘’]/g,"'"),a;try{a=zt(o,s.isDisplay,i)}catch(u){let l=k(u).trim().replace(/ at (?:position|end)[^]*|\n[^]*/,"");r.warn(`${e.path}: the formula "${o.replace(/\s+/g," ").slice(0,80)}" is left as it was: ${l}`),r.leave("formula","Temml cannot read it",e.path);continue}e.replace(s,(e.rendered.formulas===0?n.link(await ri(),e):"")+a),e.rendered.formulas+=1}}var ai=v(()=>{"use strict";x();ii();si()});var ui={};an(ui,{Content:()=>Bt});var Bt,li=v(()=>{"use strict";Vr();ei();Bt=class{#e;#t;constructor(t){this.#e=t,this.#t=new it(t)}async render(t){let{settings:n,report:r}=this.#e,{formulas:i,diagrams:s}=Qr(t);if(n.math&&i.length>0)if(t.hidesAsciiInLetters)r.leave("page","TeX cannot be found safely in its charset",t.path),r.warn(`${t.path} is in ${t.charset}, so its formulas are left. Build the site as UTF-8.`);else{let{renderFormulas:o}=await Promise.resolve().then(()=>(ai(),oi));await o(t,i,this.#e)}n.diagrams&&await this.#t.render(t,s)}close(){return this.#t.close()}}});var fi=require("node:path"),pi=require("node:timers/promises");x();Pe();D();function y(e,t,...n){let r={};for(let i in t)t[i]!==void 0&&(r[i]=t[i]);return{name:e,attributes:r,children:[].concat(...n).filter(Boolean)}}function A(e,t,...n){return y(e,{class:`tootback-${t}`},...n)}function j(e,t,...n){let r={class:t?`tootback-${t}`:void 0};return e?y("a",{...r,href:e,rel:"nofollow ugc noopener"},...n):y("span",r,...n)}function V(e){return e.map(t=>typeof t=="string"?t:V(t.children)).join("")}le();var hn=["b","strong","i","em","u","s","del","code","sub","sup","ruby"],yn=["h1","h2","h3","h4","h5","h6"],gn=["p","pre","blockquote","ul","ol","li",...yn],ja=["a","span","br","rt","rp",...hn,...gn];var vn="script style template noscript noembed noframes iframe object svg math title textarea select xmp audio video".split(" "),ds=8;function bn(e,t){return ce(e,{emojis:t,within:[]})}function fe(e,t){let n=[],r=0;for(let{1:i="",index:s}of e.matchAll(/:([\w-]+)(?=:)/g)){let o=t.get(i);!o||s<r||(n.push(e.slice(r,s),De("emoji",o,`:${i}:`,{title:`:${i}:`,height:"20"})),r=s+i.length+2)}return[...n,e.slice(r)].filter(Boolean)}function De(e,t,n,r){return y("img",{class:`tootback-${e}`,loading:"lazy",referrerpolicy:"no-referrer",src:t,alt:n,...r})}function dt(e){for(let[t,n]of e.entries()){let r=hs(n);if(r)return[r,...e.slice(t+1)]}return[]}function hs(e){if(typeof e=="string")return e.replace(/^\s*(?:[,:](?:\s+|$))?/,"");if(e.name==="a"&&/^@\S+$/.test(V(e.children).trim())||e.name==="br")return;if(e.name!=="p"&&e.name!=="span")return e;let n=dt(e.children);return n.length>0?{...e,children:n}:void 0}function ce(e,t){let n=t.within.includes("code")||t.within.includes("pre");return e.flatMap(r=>typeof r!="string"?ys(r,t):n?r:fe(r,t.emojis))}function ys({name:e,attributes:t,children:n},r){let{within:i}=r,s=l=>ce(n,{...r,within:[...i,l]}),o=xe(t.lang);if(e==="br")return y("br",{});if(i.length>=ds)return V(n);if(gn.includes(e)){if(!i.every(c=>c==="blockquote"||c==="li"))return[...ce(n,r),y("br",{})];if(yn.includes(e))return y("p",{lang:o},y("strong",{},s("p")));if(e==="li")return y("p",{lang:o},s("p"));if(e!=="ul"&&e!=="ol")return y(e,{lang:o},s(e));let f=e==="ol"?/^\d{1,4}$/.exec(t.start??"")?.[0]:void 0;return y(e,{lang:o,start:f},gs(n,{...r,within:[...i,"li"]}))}if(e==="a"&&!i.includes("a")){let l=g(t.href??""),f=l?s("a"):[];if(l)return j(l.href,"",V(f).trim()?f:[...f,l.host])}if(e==="span"&&i.includes("a")){let l=t.class?.split(" ")??[];if(l.includes("invisible"))return[];if(l.includes("ellipsis"))return[...ce(n,r),"\u2026"]}let a=(e==="rt"||e==="rp")&&i.at(-1)==="ruby";return hn.includes(e)||a||e==="span"&&o?y(e,{lang:o},s(e)):ce(n,r)}function gs(e,t){return e.filter(n=>typeof n!="string"||n.trim()).map(n=>y("li",{},ce(typeof n!="string"&&n.name==="li"?n.children:[n],t)))}function wn(e,t){let n=t.filter(({author:r,html:i})=>r.id===e.author.id&&vs(i));return new Set(n.flatMap(({id:r,parentId:i})=>[r,i]))}function vs(e){return e.replace(/<(?:br|\/p)\b[^<>]*>/gi," ").replace(/<[^<>]*>/g,"").replace(/^(?:\s|&nbsp;|@[\w.:-]+)*/,"").startsWith("\u{1F50E}")}gt();Fe();D();var Le="hidden.txt",Sn={keys:new Set,unclearLines:[]};function Rn(e){let t=new Set,n=[];return e.split(/\r\n?|\n/).forEach((r,i)=>{let s=Es(r).map(In),o=s.indexOf(void 0);for(let a of o<0?s:s.slice(0,o||1))a?t.add(a.key):n.push(i+1)}),{keys:t,unclearLines:n}}function _n({unclearLines:e}){return e.length>0?`Line ${e.join(", ")} of ${Le} hides nothing. Write a reply's address, @user@host or a domain.`:void 0}function Tn({keys:e},t,n,r){return e.size===0?!1:e.has(On(new URL(t),n))?!0:r.some(i=>{let s=In(i),[,o,a]=/^(@.*@)(.*)/.exec(s?.key??i.toLowerCase())??[],l=(a??g(i)?.host??"").replace(/\.?(?::\d+)?$/,"").split(".").slice(-10).map((f,c,p)=>p.slice(c).join("."));return e.has(s?.key??"")||l.some(f=>e.has(f)||!!o&&e.has(o+f))})}function Es(e){return e.replace(new RegExp("\\p{Cf}","gu"),"").replace(/(?:^|\s)#.*|^\s*[-*]\s/g,"").split(/[\s,;<>"“”`]+/).filter(Boolean)}function In(e){let[,t,n]=/^@?([^@/:]+)@([^@/]+)$/.exec(e)??[];if(t&&n)return An(t,n);let r=$n(e.replace(/^(?:\*?\.|\*?@(?=.*\.))/,""));if(!r)return;if(r.pathname==="/"&&!r.search)return{kind:"domain",text:Ne(r),key:Ne(r)};let[,i,s]=/^\/(?:(?:deck\/|web\/)?@|users\/)([^@/]+)(?:@([^/]+))?\/?$/i.exec(r.pathname)??[];if(i)return An(i,s??r.host);let o=re(r.href);return{kind:"reply",text:r.href,key:o?On(r,o):ne(r.href).toLowerCase()}}function An(e,t){let n=$n(t),r=n&&`@${e.toLowerCase()}@${Ne(n)}`;return r?{kind:"account",text:r,key:r}:void 0}function $n(e){let t=g(e.includes("://")?e:`https://${e}`);return t&&/\.[^.]|^localhost$/.test(t.hostname)&&/\D/.test(e)&&!t.username?t:void 0}function Ne(e){return e.hostname.replace(/^www\.(?=.*\..)|\.$/g,"")}function On(e,t){return`${Ne(e)}/${t.toLowerCase()}`}var As={visitor:60,token:4096};function Ue({visibility:e}){return e==="public"||e==="unlisted"}function Pn(e,t,n){let r=wn(e,t);for(let i of t)(n?i.visibility!=="public":!Ue(i))&&r.add(i.id);return Ue(e)?t.filter(({id:i})=>!r.has(i)):[]}function Mn(e,t,n){if(t.length===As[n])return!0;if(n==="token")return!1;let r=Cn(t);return[e,...t].some(i=>i.replies>(r.get(i.id)?.length??0))}function He({id:e,server:t,comments:n},r){let i=Cn(n.toSorted((l,f)=>l.createdAt+l.id<f.createdAt+f.id?-1:1)),s=new Set([e]),o=[],a=[],u=(l,f)=>{for(let c of i.get(l?.id??e)?.toReversed()??[])a.push({comment:c,parent:l,depth:f})};u(void 0,0);for(let l=a.pop();l;l=a.pop()){let{comment:f,depth:c}=l;s.has(f.id)||(s.add(f.id),!Tn(r,t,f.id,f.names)&&(o.push(l),u(f,c+1)))}return o}function Cn(e){let t=new Map;for(let n of e){let r=t.get(n.parentId)??[];r.push(n),t.set(n.parentId,r)}return t}var Dn={characters:5e3,lines:60};function jn({server:e,url:t,root:n,replies:r,mayHaveMore:i},s){let o=Pn(n,r,s.isPublicOnly).map(f=>{let{id:c,parentId:p,createdAt:m,author:d}=f;return{id:c,parentId:p,createdAt:m,url:f.url,authorName:Ss(f),names:[...new Set([f.url,f.uri,d.url,d.handle])].filter(h=>h!==void 0),body:()=>[Rs(f,d.id===n.author.id,s),_s(f,s)]}}),{id:a,boosts:u,favourites:l}=n;return{server:e,id:a,url:n.url??t,boosts:u,favourites:l,comments:o,mayHaveMore:i}}function Ss({author:e}){return V(fe(e.name,e.emojis)).trim().slice(0,80)||e.handle}function Fn(e,{showsPictures:t}){return t?e:new Map}function Rs({author:e,url:t,createdAt:n,isEdited:r},i,s){let{voice:o}=s;return A("div","byline",e.avatar&&s.showsPictures?De("avatar",e.avatar,"",{width:"40",height:"40"}):A("span","avatar"),A("div","who",j(e.url,"name",y("bdi",{},fe(e.name,Fn(e.emojis,s)))),i&&[" ",A("span","badge",o.words.author)]),A("div","meta",y("bdi",{class:"tootback-handle",dir:"ltr"},e.handle),n&&[" ",j(t,"time",y("time",{datetime:n},o.time(n)))],r&&[" ",A("span","edited",o.words.edited)]))}function _s(e,t){let{words:n}=t.voice,r=Fn(e.emojis,t),i={lang:e.language,dir:"auto"},s=t.parseHtml(e.html),o=dt(s),a=o.length===0&&e.attachments.length===0&&!e.poll,u=bn(a?s:o,r),l=y("div",{class:"tootback-text",...i},u),f=V(u).length>Dn.characters||Nn(u)>Dn.lines,c=A("div","media",e.attachments.map(d=>Is(d,t))),p=[f?vt(n.long,[l]):l,...e.poll?[Ts(e.poll,i,r,t.voice)]:[],...e.attachments.length>0?[e.isSensitive?vt(n.sensitive,[c]):c]:[]],m=e.warning&&y("bdi",i,fe(e.warning.slice(0,500),r));return A("div","message",m?vt(m,p):p)}function Nn(e){return e.reduce((t,n)=>typeof n=="string"?t+n.split(`
`).length-1:t+Nn(n.children)+Number(/^(?:br|p|li|pre|blockquote|img)$/.test(n.name)),0)}function vt(e,t){return A("details","fold",y("summary",{},e),t)}function Ts({options:e,voters:t},n,r,i){let s=e.map(({title:o,votes:a})=>{let u=Math.min(1,(a??0)/(t||1));return A("div","option",y("bdi",n,fe(o.slice(0,200),r)),a!==void 0&&[" ",y("span",{},i.percent(u)),y("progress",{value:u.toFixed(3),"aria-hidden":"true"})])});return A("div","poll",s,A("div","meta",i.count("votes",t)))}function Is({type:e,url:t,preview:n,description:r,width:i,height:s},o){let a=r||o.voice.words.attachment,u=i&&s?{width:String(i),height:String(s)}:{},l={class:"tootback-player",controls:"",preload:"none",src:t,"aria-label":a};switch(o.showsPictures&&e){case"image":return j(t,"attachment",De("image",n??t,a,{title:r||void 0,...u}));case"video":case"gifv":return y("video",{...l,poster:n,playsinline:"",loop:e==="gifv"?"":void 0});case"audio":return y("audio",l);default:return j(t,"file",y("bdi",{},a.slice(0,500)))}}Be();var Xn="tootback mathjax_ignore tex2jax_ignore",At=3;function Zn(e,t){let{words:n,lang:r}=t.voice,i=n.heading&&A("h2","heading",n.heading),s=e.offer&&Ge(e.offer,n[e.offer],"button"),o=(f,c)=>y("p",{class:"tootback-note",role:"status",tabindex:"-1"},f,c&&[" ",j(c,"thread",n.thread)]);if(e.state!=="ready"){let f=e.state==="waiting"?"":n[e.state];return y("div",{class:Xn,lang:r,"data-state":e.state},i,o(f,e.url),s)}let{thread:a}=e,u=He(a,e.hidden),l=u.length===0&&!a.mayHaveMore;return y("div",{class:Xn,lang:r,"data-state":l?"empty":"ready","data-server":a.server,"data-id":a.id,"data-url":a.url,"data-boosts":String(a.boosts),"data-favourites":String(a.favourites)},i,Us(a,u.length,t),u.length>0&&Hs(u,t),a.mayHaveMore?o(n.more,a.url):o(l?n.empty:""),s)}function Ge(e,t,n,r){return y("button",{class:`tootback-${n}`,type:"button","data-action":e,"data-url":r},t)}function Us({url:e,boosts:t,favourites:n},r,{voice:i,hasScripts:s,home:o}){let{words:a}=i,u=["replies","boosts","favourites"].flatMap(f=>{let c={replies:r,boosts:t,favourites:n}[f];return c>0?[A("span",f,i.count(f,c))," "]:[]}),l=a.replyOn.replace("{}",()=>o??"Mastodon");return A("div","bar",u.length>0&&j(e,"counts",u),o&&Ge("change",a.change,"action",e),s?Ge("reply",l,"button",e):j(e,"button",l))}function Hs(e,t){let n=()=>({...A("ul","list"),children:[]}),r=n(),i=[r];return e.forEach((s,o)=>{let a=Math.min(s.depth,At),u=a<At&&(e[o+1]?.depth??0)>a&&n();i[a]?.children.push(y("li",{class:"tootback-item","data-id":s.comment.id},qs(s,t),u)),u&&(i[a+1]=u)}),r}function qs({comment:e,parent:t,depth:n},{voice:{words:r},hasScripts:i}){let{url:s}=e,[o,a]=r.inReplyTo.split("{}");return y("article",{class:"tootback-comment","data-parent":e.parentId,"data-time":e.createdAt,"data-url":s,"data-author":e.authorName,"data-names":e.names.join(" ")},n>At&&A("div","parent",o,y("bdi",{},t?.authorName),a),e.body(),s&&(i?Ge("reply",r.reply,"action",s):j(s,"action",r.reply)))}var Yn=`
tootback-comments, .tootback-frame { display: block; box-sizing: border-box; width: 100% }
.tootback {
  --_muted: var(--tootback-muted, color-mix(in srgb, currentColor 80%, transparent));
  --_line: var(--tootback-line, color-mix(in srgb, currentColor 18%, transparent));
  --_surface: var(--tootback-surface, color-mix(in srgb, currentColor 6%, transparent));
  --_accent: var(--tootback-accent, currentColor);
  --_radius: var(--tootback-radius, .5em);
  --_avatar: var(--tootback-avatar-size, 2.5em);
  --_gap: var(--tootback-gap, 1.25em);
  container-type: inline-size;
  margin: 2em 0;
  overflow-wrap: anywhere;
}
.tootback * { box-sizing: border-box }
.tootback :focus-visible { outline: 2px solid var(--_accent); outline-offset: 2px }
.tootback-bar, .tootback-counts, .tootback-row, .tootback-media {
  display: flex; flex-wrap: wrap; align-items: center; gap: .5em 1em;
}
.tootback-bar { padding-bottom: 1em; border-bottom: 1px solid var(--_line) }
.tootback-counts { margin-inline-end: auto; row-gap: 0 }
.tootback .tootback-note { margin: 1em 0; outline: 0 }
.tootback .tootback-note:empty { margin: 0 }
.tootback-button, .tootback-action, .tootback-input {
  display: inline-block; margin: 0; background: none; color: inherit; font: inherit; text-transform: none;
}
.tootback-button, .tootback-input { padding: .4em .9em; border: 1px solid; border-radius: var(--_radius) }
.tootback .tootback-button { color: var(--_accent); font-weight: 600; text-decoration: none; cursor: pointer }
.tootback-button:hover { background: var(--_surface) }
.tootback-action { padding: .25em 0; border: 0; font-size: .85em; font-weight: 600; cursor: pointer }
.tootback :is(.tootback-action, .tootback-counts, .tootback-meta, .tootback-parent) {
  color: var(--_muted); text-decoration: none;
}
.tootback :is(.tootback-name, .tootback-time) { color: inherit; text-decoration: none }
.tootback :is(a, .tootback-action):hover, .tootback :is(.tootback-text a, .tootback-thread, .tootback-file) {
  text-decoration: underline;
}
.tootback-list, .tootback-item { margin: 0 !important; padding: 0 !important; list-style: none !important }
.tootback-item { padding-top: var(--_gap) !important }
.tootback-item .tootback-list {
  margin-inline-start: calc(var(--_avatar) / 2) !important;
  padding-inline-start: var(--tootback-indent, min(2em, 3cqi)) !important;
  border-inline-start: 2px solid var(--_line);
}
.tootback-item .tootback-item:first-child { margin-top: .5em !important; padding-top: .25em !important }
.tootback-comment { margin: 0; padding: 0; padding-inline-start: calc(var(--_avatar) + .75em) }
.tootback-byline {
  display: grid; grid-template-columns: var(--_avatar) minmax(0, 1fr); align-items: center; gap: 0 .75em;
  margin-inline-start: calc(-.75em - var(--_avatar)); line-height: 1.4;
}
.tootback-avatar {
  grid-row: span 2; align-self: start; width: var(--_avatar) !important; height: var(--_avatar) !important;
  margin: 0 !important; border-radius: var(--tootback-avatar-radius, 50%) !important;
  background: var(--_surface); object-fit: cover;
}
.tootback-who { display: flex; align-items: center; gap: .5em }
.tootback-name, .tootback-parent { overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
.tootback-name { font-weight: 700 }
.tootback-badge {
  flex: none; padding: 0 .6em; border: 1px solid var(--_line); border-radius: 1em;
  background: var(--_surface); color: var(--_accent); font-size: .75em; font-weight: 600;
}
.tootback-meta, .tootback-parent { font-size: .85em }
.tootback-meta { display: flex; flex-wrap: wrap; gap: 0 .75em }
.tootback-handle { max-height: 4.2em; overflow: hidden }
.tootback-edited { font-style: italic }
.tootback-message { margin: 0 -4px; padding: .35em 4px .1em; overflow: hidden }
.tootback .tootback-text :is(p, ul, ol, pre, blockquote) { margin-block: 0 .6em; unicode-bidi: plaintext; text-align: start }
.tootback .tootback-text :last-child { margin-bottom: 0 }
.tootback .tootback-text blockquote {
  margin-inline: 0; padding: 0; padding-inline-start: .75em; border: 0; border-inline-start: 3px solid var(--_line);
  color: var(--_muted); font: inherit; letter-spacing: inherit;
}
.tootback-text :is(ul, ol) { margin-inline: 0; padding-inline-start: 1.5em }
.tootback-text :is(pre, code) { white-space: pre-wrap }
.tootback-emoji {
  display: inline !important; width: 1.25em !important; height: 1.25em !important; margin: 0 !important;
  overflow: hidden; object-fit: contain; vertical-align: -.25em;
}
.tootback-media { gap: .5em; margin: .5em 0 .25em }
.tootback-attachment { display: flex; max-width: 100% }
.tootback-image, .tootback-player {
  max-width: 100% !important; max-height: 14em; margin: 0 !important; border-radius: var(--_radius); overflow: hidden;
}
.tootback-image { width: auto; height: auto; min-width: 3em; min-height: 3em; object-fit: cover }
.tootback-fold, .tootback-ask {
  margin: .35em 0 !important; padding: .4em .75em !important; border: 1px solid var(--_line) !important;
  border-radius: var(--_radius) !important; background: var(--_surface) !important;
  box-shadow: none !important; font-size: inherit !important;
}
.tootback-fold > summary {
  display: list-item !important; min-height: 0 !important; margin: 0 !important; padding: 0 !important; border: 0 !important;
  background: none !important; list-style: revert !important; font-weight: 600; cursor: pointer;
}
.tootback-fold > summary::before, .tootback-fold > summary::after { content: none !important }
.tootback-poll { max-width: 26em; margin-top: .5em }
.tootback-option { display: grid; grid-template-columns: 1fr auto; gap: 0 1em; margin-bottom: .5em }
.tootback-option progress {
  grid-column: span 2; width: 100%; height: .4em; border: 0; border-radius: 1em; overflow: hidden;
  appearance: none; background: var(--_line); color: inherit;
}
.tootback-option ::-webkit-progress-bar { background: none }
.tootback-option ::-webkit-progress-value { background: var(--_muted) }
.tootback-option ::-moz-progress-bar { background: var(--_muted) }
.tootback-ask { width: 100% }
.tootback-input::placeholder { color: inherit; opacity: .65 }
.tootback-row { align-items: end; gap: .5em; margin: .5em 0 .75em }
.tootback-row label { flex: 1 1 8em; margin: 0 }
.tootback-input { display: block; width: 100%; margin-top: .25em; border-color: var(--_muted) }
@container (max-width: 30em) {
  .tootback-comment { padding: 0 }
  .tootback-byline { margin: 0 }
  .tootback-item .tootback-list { --_avatar: 2em; margin-inline-start: .15em !important }
}
`;le();var Qn={heading:"Comments",load:"Load comments",loading:"Loading comments\u2026",unannounced:"This post has not been announced yet.",empty:"No replies yet.",deleted:"The toot for this post was deleted, or is not public.",closed:"Comments cannot be loaded here.",failed:"The comments could not be loaded.",retry:"Try again",more:"There may be more replies than are shown here.",thread:"Read the whole thread",replies:"{} reply|{} replies",boosts:"{} boost|{} boosts",favourites:"{} favourite|{} favourites",votes:"{} vote|{} votes",author:"Author",edited:"edited",inReplyTo:"In reply to {}",sensitive:"Sensitive media",long:"Long reply",attachment:"Attachment",reply:"Reply",replyOn:"Reply on {}",change:"Other server",server:"Your Mastodon or fediverse server",open:"Continue",badServer:"Enter a server, such as mastodon.social.",paste:"Or search for this address in your app",copy:"Copy",copied:"Copied."},er={de:`Kommentare
Kommentare laden
Kommentare werden geladen\u2026
Dieser Beitrag wurde noch nicht angek\xFCndigt.
Noch keine Antworten.
Der Toot zu diesem Beitrag wurde gel\xF6scht oder ist nicht \xF6ffentlich.
Kommentare k\xF6nnen hier nicht geladen werden.
Die Kommentare konnten nicht geladen werden.
Erneut versuchen
Es kann mehr Antworten geben als hier angezeigt.
Ganzen Thread lesen
{} Antwort|{} Antworten
{} Boost|{} Boosts
{} Favorit|{} Favoriten
{} Stimme|{} Stimmen
Autor:in
bearbeitet
Antwort an {}
Sensible Medien
Lange Antwort
Anhang
Antworten
Auf {} antworten
Anderer Server
Dein Mastodon- oder Fediverse-Server
Weiter
Gib einen Server ein, etwa mastodon.social.
Oder suche in deiner App nach dieser Adresse
Kopieren
Kopiert.`,es:`Comentarios
Cargar comentarios
Cargando comentarios\u2026
Esta entrada a\xFAn no se ha anunciado.
A\xFAn no hay respuestas.
El toot de esta entrada se elimin\xF3 o no es p\xFAblico.
Los comentarios no se pueden cargar aqu\xED.
No se pudieron cargar los comentarios.
Reintentar
Puede haber m\xE1s respuestas de las que se muestran aqu\xED.
Leer todo el hilo
{} respuesta|{} respuestas
{} impulso|{} impulsos
{} favorito|{} favoritos
{} voto|{} votos
Autor/a
editado
En respuesta a {}
Contenido sensible
Respuesta larga
Adjunto
Responder
Responder en {}
Otro servidor
Tu servidor de Mastodon o del fediverso
Continuar
Escribe un servidor, como mastodon.social.
O busca esta direcci\xF3n en tu aplicaci\xF3n
Copiar
Copiado.`,fr:`Commentaires
Charger les commentaires
Chargement des commentaires\u2026
Cet article n\u2019a pas encore \xE9t\xE9 annonc\xE9.
Pas encore de r\xE9ponse.
Le pouet de cet article a \xE9t\xE9 supprim\xE9 ou n\u2019est pas public.
Les commentaires ne peuvent pas \xEAtre charg\xE9s ici.
Les commentaires n\u2019ont pas pu \xEAtre charg\xE9s.
R\xE9essayer
Il peut y avoir d\u2019autres r\xE9ponses.
Lire tout le fil
{} r\xE9ponse|{} r\xE9ponses
{} partage|{} partages
{} favori|{} favoris
{} vote|{} votes
Auteur\xB7ice
modifi\xE9
En r\xE9ponse \xE0 {}
M\xE9dia sensible
R\xE9ponse longue
Pi\xE8ce jointe
R\xE9pondre
R\xE9pondre sur {}
Autre serveur
Votre serveur Mastodon ou du f\xE9divers
Continuer
Saisissez un serveur, comme mastodon.social.
Ou cherchez cette adresse dans votre application
Copier
Copi\xE9.`,ja:`\u30B3\u30E1\u30F3\u30C8
\u30B3\u30E1\u30F3\u30C8\u3092\u8AAD\u307F\u8FBC\u3080
\u30B3\u30E1\u30F3\u30C8\u3092\u8AAD\u307F\u8FBC\u307F\u4E2D\u2026
\u3053\u306E\u8A18\u4E8B\u306F\u307E\u3060\u544A\u77E5\u3055\u308C\u3066\u3044\u307E\u305B\u3093\u3002
\u307E\u3060\u8FD4\u4FE1\u306F\u3042\u308A\u307E\u305B\u3093\u3002
\u3053\u306E\u8A18\u4E8B\u306E\u6295\u7A3F\u306F\u524A\u9664\u3055\u308C\u305F\u304B\u3001\u975E\u516C\u958B\u3067\u3059\u3002
\u3053\u3053\u3067\u306F\u30B3\u30E1\u30F3\u30C8\u3092\u8AAD\u307F\u8FBC\u3081\u307E\u305B\u3093\u3002
\u30B3\u30E1\u30F3\u30C8\u3092\u8AAD\u307F\u8FBC\u3081\u307E\u305B\u3093\u3067\u3057\u305F\u3002
\u518D\u8A66\u884C
\u307B\u304B\u306B\u3082\u8FD4\u4FE1\u304C\u3042\u308B\u304B\u3082\u3057\u308C\u307E\u305B\u3093\u3002
\u30B9\u30EC\u30C3\u30C9\u5168\u4F53\u3092\u8AAD\u3080
\u8FD4\u4FE1 {}\u4EF6
\u30D6\u30FC\u30B9\u30C8 {}\u4EF6
\u304A\u6C17\u306B\u5165\u308A {}\u4EF6
{}\u7968
\u8457\u8005
\u7DE8\u96C6\u6E08\u307F
{} \u3078\u306E\u8FD4\u4FE1
\u95B2\u89A7\u6CE8\u610F\u306E\u30E1\u30C7\u30A3\u30A2
\u9577\u3044\u8FD4\u4FE1
\u6DFB\u4ED8\u30D5\u30A1\u30A4\u30EB
\u8FD4\u4FE1
{} \u3067\u8FD4\u4FE1
\u5225\u306E\u30B5\u30FC\u30D0\u30FC
\u304A\u4F7F\u3044\u306E Mastodon \u306A\u3069\u306E\u30B5\u30FC\u30D0\u30FC
\u6B21\u3078
mastodon.social \u306A\u3069\u306E\u30B5\u30FC\u30D0\u30FC\u3092\u5165\u529B\u3057\u3066\u304F\u3060\u3055\u3044\u3002
\u307E\u305F\u306F\u30A2\u30D7\u30EA\u3067\u3053\u306E\u30A2\u30C9\u30EC\u30B9\u3092\u691C\u7D22
\u30B3\u30D4\u30FC
\u30B3\u30D4\u30FC\u3057\u307E\u3057\u305F\u3002`};function tr(e,t,n=!1){let r=zs(e.trim().replace("_","-")),i=r.replace(/-.*/,""),s=er[i]?.split(`
`),o=E(t),a=Object.fromEntries(Object.entries(Qn).map(([d,h],b)=>[d,typeof o[d]=="string"?o[d]:s?.[b]??h])),u=!s&&i!=="en"&&Object.keys(o).length===0,l=u?"en":r,f=new Intl.PluralRules(l),c=new Intl.NumberFormat(l),p=new Intl.NumberFormat(l,{style:"percent"}),m=new Intl.DateTimeFormat(l,{dateStyle:"medium",timeStyle:"short",timeZone:n?"UTC":void 0});return{lang:u?"en":void 0,words:a,count(d,h){let[b="",w=b]=a[d].split("|");return(f.select(h)==="one"?b:w).replace("{}",c.format(h))},percent:d=>p.format(d),time:d=>m.format(new Date(d))+(n?" UTC":"")}}function zs(e){try{return Intl.getCanonicalLocales(xe(e))[0]??"en"}catch{return"en"}}ze();x();Pe();be();St();ze();x();function Rt(e){if(e[0]===255&&e[1]===254)return new TextDecoder("utf-16le").decode(e);if(e[0]===254&&e[1]===255)return new TextDecoder("utf-16be").decode(e);try{return new TextDecoder("utf-8",{fatal:!0}).decode(e)}catch{return Ve(e)}}var Js="\u20AC\x81\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\x8D\u017D\x8F\x90\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\x9D\u017E\u0178";function Ve(e){return new TextDecoder("windows-1252").decode(e).replace(/[\u0080-\u009f]/g,t=>Js.charAt(t.charCodeAt(0)-128))}function J(e,t,n=`${t}s`){return`${e} ${e===1?t:n}`}var _t="https://api.github.com";var Ke,Xs={lang:void 0,message:void 0,abortEarly:void 0,abortPipeEarly:void 0};function lr(e){return!e&&!Ke?Xs:{lang:e?.lang??Ke?.lang,message:e?.message,abortEarly:e?.abortEarly??Ke?.abortEarly,abortPipeEarly:e?.abortPipeEarly??Ke?.abortPipeEarly}}var Zs;function Ys(e){return Zs?.get(e)}var Qs;function eo(e){return Qs?.get(e)}var to;function no(e,t){return to?.get(e)?.get(t)}function cr(e){let t=typeof e;return t==="string"?`"${e}"`:t==="number"||t==="bigint"||t==="boolean"?`${e}`:t==="object"||t==="function"?(e&&Object.getPrototypeOf(e)?.constructor?.name)??"null":t}function X(e,t,n,r,i){let s=i&&"input"in i?i.input:n.value,o=i?.expected??e.expects??null,a=i?.received??cr(s),u={kind:e.kind,type:e.type,input:s,expected:o,received:a,message:`Invalid ${t}: ${o?`Expected ${o} but r`:"R"}eceived ${a}`,requirement:e.requirement,path:i?.path,issues:i?.issues,lang:r.lang,abortEarly:r.abortEarly,abortPipeEarly:r.abortPipeEarly},l=e.kind==="schema",f=i?.message??e.message??no(e.reference,u.lang)??(l?eo(u.lang):null)??r.message??Ys(u.lang);f!==void 0&&(u.message=typeof f=="function"?f(u):f),l&&(n.typed=!1),n.issues?n.issues.push(u):n.issues=[u]}function ro(e,t){return e===t||Number.isNaN(e)&&Number.isNaN(t)}function io(e,t){return Object.prototype.hasOwnProperty.call(e,t)&&t!=="__proto__"&&t!=="prototype"&&t!=="constructor"}function B(e){return e["~standard"]={version:1,vendor:"valibot",validate:t=>e["~run"]({value:t},lr())},e}var Nu=new RegExp("^(?:[\\u{1F1E6}-\\u{1F1FF}]{2}|\\u{1F3F4}[\\u{E0061}-\\u{E007A}]{2}[\\u{E0030}-\\u{E0039}\\u{E0061}-\\u{E007A}]{1,3}\\u{E007F}|(?:\\p{Emoji}\\uFE0F\\u20E3?|\\p{Emoji_Modifier_Base}\\p{Emoji_Modifier}?|(?![\\p{Emoji_Modifier_Base}\\u{1F1E6}-\\u{1F1FF}])\\p{Emoji_Presentation})(?:\\u200D(?:\\p{Emoji}\\uFE0F\\u20E3?|\\p{Emoji_Modifier_Base}\\p{Emoji_Modifier}?|(?![\\p{Emoji_Modifier_Base}\\u{1F1E6}-\\u{1F1FF}])\\p{Emoji_Presentation}))*)+$","u");function Tt(e,t){return{kind:"transformation",type:"parse_json",reference:Tt,config:e,message:t,async:!1,"~run"(n,r){try{n.value=JSON.parse(n.value,this.config?.reviver)}catch(i){if(i instanceof Error)X(this,"JSON",n,r,{received:`"${i.message}"`}),n.typed=!1;else throw i}return n}}}function so(e,t,n){return typeof e.fallback=="function"?e.fallback(t,n):e.fallback}function It(e,t,n){return typeof e.default=="function"?e.default(t,n):e.default}function $t(e){return B({kind:"schema",type:"boolean",reference:$t,expects:"boolean",async:!1,message:e,"~run"(t,n){return typeof t.value=="boolean"?t.typed=!0:X(this,"type",t,n),t}})}function Ot(e,t){return B({kind:"schema",type:"literal",reference:Ot,expects:cr(e),async:!1,literal:e,message:t,"~run"(n,r){return ro(n.value,this.literal)?n.typed=!0:X(this,"type",n,r),n}})}function Pt(e,t){return B({kind:"schema",type:"nullish",reference:Pt,expects:`(${e.expects} | null | undefined)`,async:!1,wrapped:e,default:t,"~run"(n,r){return(n.value===null||n.value===void 0)&&(this.default!==void 0&&(n.value=It(this,n,r)),n.value===null||n.value===void 0)?(n.typed=!0,n):this.wrapped["~run"](n,r)}})}function Mt(e){return B({kind:"schema",type:"number",reference:Mt,expects:"number",async:!1,message:e,"~run"(t,n){return typeof t.value=="number"&&!isNaN(t.value)?t.typed=!0:X(this,"type",t,n),t}})}function oe(e,t){return B({kind:"schema",type:"object",reference:oe,expects:"Object",async:!1,entries:e,message:t,"~run"(n,r){let i=n.value;if(i&&typeof i=="object"){n.typed=!0,n.value={};for(let s in this.entries){let o=this.entries[s],a=s in i;if(a||(o.type==="exact_optional"||o.type==="optional"||o.type==="nullish")&&o.default!==void 0){let u=a?i[s]:It(o),l=o["~run"]({value:u},r);if(l.issues){let f={type:"object",origin:"value",input:i,key:s,value:u};for(let c of l.issues)c.path?c.path.unshift(f):c.path=[f],n.issues?.push(c);if(n.issues||(n.issues=l.issues),r.abortEarly){n.typed=!1;break}}l.typed||(n.typed=!1),n.value[s]=l.value}else if(o.fallback!==void 0)n.value[s]=so(o);else if(o.type!=="exact_optional"&&o.type!=="optional"&&o.type!=="nullish"&&(X(this,"key",n,r,{input:void 0,expected:`"${s}"`,path:[{type:"object",origin:"key",input:i,key:s,value:i[s]}]}),r.abortEarly))break}}else X(this,"type",n,r);return n}})}function Z(e,t){return B({kind:"schema",type:"optional",reference:Z,expects:`(${e.expects} | undefined)`,async:!1,wrapped:e,default:t,"~run"(n,r){return n.value===void 0&&(this.default!==void 0&&(n.value=It(this,n,r)),n.value===void 0)?(n.typed=!0,n):this.wrapped["~run"](n,r)}})}function Ct(e,t,n){return B({kind:"schema",type:"record",reference:Ct,expects:"Object",async:!1,key:e,value:t,message:n,"~run"(r,i){let s=r.value;if(s&&typeof s=="object"){r.typed=!0,r.value={};for(let o in s)if(io(s,o)){let a=s[o],u=this.key["~run"]({value:o},i);if(u.issues){let f={type:"object",origin:"key",input:s,key:o,value:a};for(let c of u.issues)c.path=[f],r.issues?.push(c);if(r.issues||(r.issues=u.issues),i.abortEarly){r.typed=!1;break}}let l=this.value["~run"]({value:a},i);if(l.issues){let f={type:"object",origin:"value",input:s,key:o,value:a};for(let c of l.issues)c.path?c.path.unshift(f):c.path=[f],r.issues?.push(c);if(r.issues||(r.issues=l.issues),i.abortEarly){r.typed=!1;break}}(!u.typed||!l.typed)&&(r.typed=!1),u.typed&&(r.value[u.value]=l.value)}}else X(this,"type",r,i);return r}})}function H(e){return B({kind:"schema",type:"string",reference:H,expects:"string",async:!1,message:e,"~run"(t,n){return typeof t.value=="string"?t.typed=!0:X(this,"type",t,n),t}})}function fr(...e){return B({...e[0],pipe:e,"~run"(t,n){for(let r of e)if(r.kind!=="metadata"){if(t.issues&&(r.kind==="schema"||r.kind==="transformation")){t.typed=!1;break}(!t.issues||!n.abortEarly&&!n.abortPipeEarly)&&(t=r["~run"](t,n))}return t}})}function pr(e,t,n){let r=e["~run"]({value:t},lr(n));return{typed:r.typed,success:!r.issues,output:r.value,issues:r.issues}}D();x();var mr=oe({size:Mt(),raw_url:H(),truncated:Z($t()),content:Pt(H())});async function dr(e,t,n,r){if(!t.truncated&&typeof t.content=="string")return t.content;let i=g(t.raw_url),s=i&&await n.request({url:i,limit:r});if(s?.status===200&&s.body.length===t.size)return s.body.toString();throw new C(`GitHub did not serve the whole of ${e} (status ${s?.status}).`)}D();function jt(e,t){let n=pr(fr(H(),Tt(),t),e.body.toString());return n.success?n.output:void 0}var oo=oe({error:Z(H()),message:Z(H())});function Ft(e){let t=jt(e,oo),n=t?.error??t?.message;return n?`${e.status} "${n.slice(0,200)}"`:`${e.status}`}x();var ao=oe({truncated:Z(Ot(!1)),files:Ct(H(),mr)});async function hr(e,t,n){let{settings:r,runtime:i,report:s}=n,o=g(`${e.replace(/\/$/,"")}/gists/${t}`);if(!o||!ue(o))throw new Error(`GITHUB_API_URL is "${e}", which is no https address.`);let a=f=>{let c={accept:"application/vnd.github+json",...f&&{authorization:`Bearer ${f}`}};return i.http.request({url:o,headers:c})},u=await a(r.gistToken);if(r.gistToken&&(u.status===401||u.status===403)&&(s.warn(`GitHub answered ${Ft(u)} to gist-token, so the gist is read without it.`),u=await a()),u.status===404)throw new Error("GitHub knows no such gist. Check its id.");let l=u.status===200?jt(u,ao):void 0;if(!l)throw new C(`GitHub answered ${Ft(u)}, not with the whole gist.`);return async f=>{let c=l.files[f];return c&&dr(f,c,i.http)}}var Je=class{#e;#t=new Map;constructor(t){this.#e=t}async for(t){let{settings:n,report:r}=this.#e,i=n.gistId?.id,s=t.gistId??(i&&(t.mapping?.includes(i)??!0)?i:void 0),o=s?`gist ${s}`:t.mapping;if(!o)return{rows:new Map,hidden:Sn};if(this.#t.has(o))return this.#t.get(o);let a;try{let[u,l]=await(s?this.#n(s,t):this.#r(o));u===void 0&&!t.status&&r.warn(`There is no ${pe} at ${o}.`);let{rows:f}=Bn(u??"",{skipDamaged:!0});a={rows:Vn(f),hidden:Rn(l??"")};let c=_n(a.hidden);c&&r.warn(c)}catch(u){r.warn(`Comments are left as they were, because ${o} cannot be read. ${Nt(u)}`)}return this.#t.set(o,a),a}async#n(t,{gistId:n,mapping:r}){let{environment:i,runtime:s}=this.#e,o=i.GITHUB_API_URL||_t;try{let a=await hr(o,t,this.#e);return[await a(pe),await a(Le)]}catch(a){let u=n?o===_t:r?.includes(t);if(!(a instanceof C)||!r||!u)throw a;return s.log.info(`${k(a)} Reading the gist's raw files instead.`),this.#r(r)}}async#r(t){return[await this.#i(t),await this.#i(new URL(Le,t).href)]}async#i(t){let{settings:n,site:r,runtime:i}=this.#e;if(n.siteUrl&&t.startsWith(n.siteUrl)){let u=r.find(decodeURIComponent(t.slice(n.siteUrl.length).replace(/[?#].*/,"")));return u&&Rt(u)}let{status:s,body:o}=await i.http.request({url:t});if(s===404)return;let a=Rt(o);if(s!==200||/^\s*<(?:!|html|head)/i.test(a))throw new Error(`${t} answers ${s}, not with the file.`);return a}};function Nt(e){if(e instanceof I)throw e;return e instanceof S?e.problem:k(e)}var vr=require("./lib/htmlparser2.js");x();Y();var q=class extends C{name="NetworkError";mayHaveArrived;constructor(t,n){super(t),this.mayHaveArrived=n}},G=class extends C{name="RateLimited";until;constructor(t,n){super(`${t} allows no more requests until ${yr(n)}.`),this.until=n}},W=1024*1024,Se=class extends S{name="TooLarge";constructor(t,n){let r=Number((n.bytes/W).toFixed(1));super(`${t} is larger than ${r} MB, the limit for ${n.what}.`,n.fix)}};var ol={what:"a feed",bytes:50*W,fix:"have the site generator list fewer posts in the feed, or only their summaries."},al={what:"a source file",bytes:2*W,fix:"move embedded images and data out of the post, into files of their own."};var gr=200;var br=e=>{let t=[],n=[t];return new vr.Parser({onopentag(r,i){let s=n.at(-1)??t,o=[];vn.includes(r)?n.push(o):n.length>gr?n.push(s):(s.push({name:r,attributes:i,children:o}),n.push(o))},onclosetag:()=>{n.pop()},ontext(r){let i=n.at(-1)??t,s=i.at(-1);typeof s=="string"?i[i.length-1]=s+r:i.push(r)}}).end(e),t};le();D();Y();var Ye=20,uo=3,Xe=class extends Error{},Ze=class{#e;#t;#n;#r=!1;#i=!0;#s=0;#l=0;#o;constructor(t,n){this.#e=t,this.#t=n,this.#n=t===n.settings.mastodonUrl?n.settings.mastodonToken:void 0}async read(t){let n=new Map,r=await this.#c(()=>this.#p(t));for(let i of t){let s=await this.#c(async()=>this.#f(r?r.get(i):await this.#m(i)));n.set(i,s??{state:"left",reason:this.#o??"its thread could not be read"})}return n}async#f(t){if(!t||!Ue(t))return{state:"deleted"};if(t.replies===0)return{state:"read",root:t,replies:[],mayHaveMore:!1};let{status:n,json:r}=await this.#a(`statuses/${t.id}/context`),i=n===200?mn(r,this.#e):void 0;if(!i)throw new Error(`It answered ${n}, not with the replies to toot ${t.id}.`);return this.#s=0,{state:"read",root:t,replies:i,mayHaveMore:Mn(t,i,this.#n?"token":"visitor")}}async#p(t){if(!this.#i)return;let{status:n,json:r}=await this.#a(`statuses?${t.map(o=>`id[]=${o}`).join("&")}`);if(n>=500)throw new Error(`It answered ${n}.`);let i=n===200&&Array.isArray(r)?r:[],s=i.flatMap(o=>Ce(o,this.#e)??[]);if(this.#i=Array.isArray(r),!(s.length===0||s.length<i.length))return new Map(s.map(o=>[o.id,o]))}async#m(t){let{status:n,json:r}=await this.#a(`statuses/${t}`);if((n===404||n===410)&&r!==void 0)return;let i=n===200?Ce(r,this.#e):void 0;if(i?.id!==t)throw new Error(`It answered ${n}, not with toot ${t}.`);return this.#s=0,i}async#a(t){if(!ue(new URL(this.#e)))throw new q("Its address must start with https://.",!1);if(this.#n&&!this.#r){let{status:r,json:i}=await this.#u("instance");if(this.#r=["version","error"].some(s=>typeof E(i)[s]=="string")&&r<404,!this.#r)throw new q(`It answered ${r}, not as a Mastodon server.`,!0)}let n=await this.#u(t,this.#n);if(n.status!==401&&n.status!==403)return n;if(!this.#n)throw new Xe;return this.#t.report.warn(`${this.#e} refused mastodon-token (${n.status}), so threads are read as a visitor. Give the token the scope read:statuses, or make a new one.`),this.#n=void 0,this.#a(t)}async#u(t,n){let{runtime:r,settings:i}=this.#t,s={accept:"application/json",...n&&{authorization:`Bearer ${n}`}};try{let{status:o,body:a}=await r.http.request({url:`${this.#e}/api/v1/${t}`,headers:s});return{status:o,json:lo(a)}}catch(o){if(!(o instanceof G))throw o;let a=Math.max(1e3,o.until-r.clock.now());if(this.#l+=a,this.#l>i.waitTimeout*1e3)throw o;return r.log.info(`${o.message} Waiting.`),await r.clock.sleep(a),this.#u(t,n)}}async#c(t){try{return this.#o?void 0:await t()}catch(n){let r=Nt(n);n instanceof Xe?(this.#o="the server lets no visitor read threads",r="It lets no visitor read threads. Set mastodon-url to it, and mastodon-token to a token of it."):n instanceof G?(this.#o="the server's rate limit was reached",r+=" Raise wait-timeout to sit that out."):(n instanceof q||++this.#s>=uo)&&(this.#o="the server is not answering"),this.#t.report.warn(`Not all comments could be read from ${this.#e}. ${r}`);return}}};function lo(e){try{return JSON.parse(e.toString())}catch{return}}var co=we("comments.css",Buffer.from(Yn)),Lt="https://site.invalid/",Qe=class{#e;#t;#n=new Map;#r=new Map;constructor(t){this.#e=t,this.#t=new Je(t)}async find(t){let n=[];for(let r of We(t)){let i=await this.#i(t,r);typeof i=="string"?this.#e.report.leave("comment section",i,t.path):n.push(i)}return n}async fetch(t){let n=new Map;for(let r of new Set(t.map(({target:i})=>i.server))){let i=this.#n.get(r)??new Ze(r,this.#e);this.#n.set(r,i);let s=[...new Set(t.flatMap(({target:a})=>a.server===r?a.id:[]))],o=[];for(;s.length>0;)o.push(...await i.read(s.splice(0,Ye)));n.set(r,new Map(o))}return n}fill(t,{element:n,content:r,options:i,target:s,hidden:o},a){let u=a.get(s.server)?.get(s.id);if(u?.state!=="read"&&u?.state!=="deleted")return this.#e.report.leave("comment section",u?.reason??"its thread was not read",t.path);let l=this.#s(n,i),f={state:"deleted"};if(u.state==="read"){let m={voice:l,parseHtml:br,isPublicOnly:i.isPublicOnly,showsPictures:i.load!=="click"};f={state:"ready",thread:jn({...s,...u},m),hidden:o},t.rendered.replies+=He(f.thread,o).length}let c=ve([Zn(f,{voice:l,hasScripts:!1})]),p=n.isInParagraph?`<object class="tootback-frame">${c}</object>`:c;t.replace(r,this.#e.assets.link(co,t)+p),t.rendered.sections+=1}async#i(t,n){let{settings:r,report:i}=this.#e,s=(m,d)=>(i.warn(d),m),{content:o,attributes:a}=n;if(!o)return s("it has no end tag",`${t.path}: add the end tag </${L}>.`);let u=(r.siteUrl??Lt)+t.path.replace(/[%?#\\]/g,encodeURIComponent),l;try{l=Jn(m=>a.get(m),u)}catch(m){return s("an attribute is wrong",k(m))}if(!l.status&&l.post.startsWith(Lt)||l.mapping?.startsWith(Lt))return s("site-url is not set","Comments are left as they were. Set site-url to the site's address.");if(!l.status&&!l.mapping&&!r.gistId)return s("it names no gist",`Add gist="OWNER/GIST_ID" to <${L}>, or set gist-id.`);let f=await this.#t.for(l);if(!f)return"posts.csv or hidden.txt could not be read";l.status&&!l.mapping&&f.hidden.keys.size>0&&i.warn(`Add gist="OWNER/GIST_ID" to <${L} status>, or readers with scripts will see hidden replies.`);let c=l.status?void 0:Kn(f.rows,l.post),p=l.status??(c&&Et(c,l.instance??r.mastodonUrl));return p?{element:n,content:o,options:l,target:p,hidden:f.hidden}:c?s("its row names no server","A row of posts.csv has no status_url. Set mastodon-url."):"no toot is mapped to the page"}#s({language:t,attributes:n},r){let i=`${t} ${n.get("words")}`,s=this.#r.get(i)??tr(t,r.words,!0);return this.#r.set(i,s),s}};var Ar=require("node:buffer");var xr=require("node:buffer");var fo=/<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)|<meta\s[^>]*?charset\s*=\s*["']?([\w.:-]+)/i,po=/((?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+)/,wr=65536;function Er(e,t=""){let n=mo(e);if(n)return new TextDecoder(n).decode(e);let r=/charset\s*=\s*["']?([\w.:-]+)/i.exec(t)?.[1],i=fo.exec(e.toString("latin1",0,2048)),s=e[0]===239&&e[1]===187&&e[2]===191,o=s?[]:[r,i?.[1]??i?.[2]].flatMap(ho);if((0,xr.isUtf8)(e)&&o[0]!=="iso-2022-jp")return e.toString("utf8",s?3:0);let a=o.find(u=>!u.startsWith("utf-"));return a===void 0?kr(e,yo):a==="windows-1252"?kr(e,Ve):new TextDecoder(a).decode(e)}function mo([e,t]){if(e===255&&t===254||e&&t===0)return"utf-16le";if(e===254&&t===255||e===0&&t)return"utf-16be"}function ho(e){if(e===void 0)return[];if(/^utf-?8$/i.test(e))return["utf-8"];try{return[new TextDecoder(e).encoding.replace("gbk","gb18030")]}catch{return[]}}function kr(e,t){let n="";for(let r=0,i=0;r<e.length;r=i){for(i=r+wr;i<r+wr+3&&(e[i]??0)>>6===2;)i++;n+=t(e.subarray(r,i))}return n}function yo(e){return e.toString("latin1").split(po).map((t,n)=>n%2===1?Buffer.from(t,"latin1").toString():go(t)).join("")}function go(e){return/[\x80-\x9f]/.test(e)?Ve(Buffer.from(e,"latin1")):e}var et=class{path;html;rendered={sections:0,replies:0,formulas:0,diagrams:0};#e;#t=[];#n;constructor(t,n){this.path=t,this.#e=n,this.html=n.toString("latin1")}get charset(){return this.#n??=this.html.startsWith("\xEF\xBB\xBF")?"utf-8":/<meta\s[^>]*?charset\s*=\s*["']?([\w-]+)/i.exec(this.html)?.[1]?.toLowerCase()??"",this.#n}get hidesAsciiInLetters(){return/^(?:shift|x-sjis|sjis|windows-31j|big5|gb|iso-2022)/.test(this.charset)&&!(0,Ar.isUtf8)(this.#e)}decode(t){return/[\x80-\xff]/.test(t)?Er(Buffer.from(t,"latin1"),`charset=${this.charset}`):t}replace({start:t,end:n},r){this.#t.push({start:t,end:n,html:r})}result(){let t=[],n=0;for(let{start:r,end:i,html:s}of this.#t.toSorted((o,a)=>o.start-a.start)){if(r<n)throw new Error("one thing to render lies inside another");let o=Buffer.from(this.charset==="utf-8"?s:vo(s));o.equals(this.#e.subarray(r,i))||(t.push(this.#e.subarray(n,r),o),n=i)}return t.length>0?[...t,this.#e.subarray(n)]:void 0}};function vo(e){return e.replace(new RegExp("\\P{ASCII}","gu"),t=>`&#${t.codePointAt(0)};`)}var Sr={warnings:100,pages:5},me=class{pages=0;changed=0;rendered={sections:0,replies:0,formulas:0,diagrams:0};warnings=new Set;#e=new Map;#t;constructor(t){this.#t=t}get left(){return[...this.#e.values()]}get leftCount(){return this.left.reduce((t,{count:n})=>t+n,0)}leave(t,n,r){let i=this.#e.get(t+n)??{kind:t,reason:n,count:0,pages:[]};i.count+=1,i.pages.length<Sr.pages&&!i.pages.includes(r)&&i.pages.push(r),this.#e.set(t+n,i)}warn(t){let n=this.warnings.size<Sr.warnings?t:"There are more warnings, which are not shown.";this.warnings.has(n)||this.#t.warn(n),this.warnings.add(n)}};var T=$(require("node:fs"),1),de=require("node:path");x();var Rr=20*W,tt=class{#e;constructor(t){if(!T.default.existsSync(t)||!T.default.statSync(t).isDirectory())throw new S(`The site "${t}" is not a folder.`,"name the folder that your generator builds, such as _site, public or site, and run this after the build.");this.#e=T.default.realpathSync(t)}*pages(t,n=""){let r=[];try{r=T.default.readdirSync(`${this.#e}/${n}`,{withFileTypes:!0})}catch(i){t(n||".",k(i))}for(let i of r)i.isFile()&&/\.html?$/i.test(i.name)?yield n+i.name:i.isDirectory()&&i.name!==".git"&&(yield*this.pages(t,`${n}${i.name}/`))}read(t){let n=T.default.openSync(`${this.#e}/${t}`,"r");try{let{size:r,mode:i}=T.default.fstatSync(n);if(r>Rr)throw new Error(`it is larger than ${Rr/W} MB, the limit`);let s=Buffer.allocUnsafe(r);if(T.default.readSync(n,s)!==r)throw new Error("it changed while it was read");return{bytes:s,mode:i}}finally{T.default.closeSync(n)}}find(t){let n=(0,de.join)(this.#e,t);if(!T.default.lstatSync(n,{throwIfNoEntry:!1}))return;let r=(0,de.relative)(this.#e,T.default.realpathSync(n));if(r.split(de.sep)[0]==="..")throw new Error(`${t} is a link out of the site.`);return this.read(r).bytes}write(t,n,r=420){let i=`${this.#e}/${t}`,s=`${i.slice(0,i.lastIndexOf("/"))}/.tootback-${process.pid}.tmp`,o=T.default.openSync(s,"wx");try{try{let a=n.reduce((u,l)=>u+l.length,0);if(T.default.writevSync(o,n)!==a)throw new Error("the disk is full");T.default.fchmodSync(o,r)}finally{T.default.closeSync(o)}T.default.renameSync(s,i)}catch(a){throw T.default.rmSync(s,{force:!0}),a}}};var Ko=200;async function mi(e,t,n){let r=new tt((0,fi.resolve)(t.workspace,e.site)),i=new me(n.log),s={...t,settings:e,runtime:n,site:r,assets:new Oe(r,e.siteUrl),report:i},o=new Qe(s),a,u=[],l=async()=>{let f=await o.fetch(u.flatMap(({sections:c})=>c));for(let{page:c,mode:p,sections:m}of u)try{for(let d of m)o.fill(c,d,f);ci(c,p,s)}catch(d){Gt(c.path,d,i)}u=[]};try{for(let f of r.pages((c,p)=>Gt(c,p,i))){if(++i.pages%Ko===0&&(n.log.progress(`${i.pages} pages`),await(0,pi.setImmediate)()),n.stop.aborted)throw new I;try{let{bytes:c,mode:p}=r.read(f),m=new et(f,c);(e.math||e.diagrams)&&Jo(m)&&(a??=new(await Promise.resolve().then(()=>(li(),ui))).Content(s),await a.render(m));let d=e.comments?await o.find(m):[];d.length>0?u.push({page:m,mode:p,sections:d}):ci(m,p,s)}catch(c){Gt(f,c,i)}u.length>=Ye&&await l()}await l()}finally{await a?.close()}return i.pages===0&&i.warn(`There is no HTML file in "${e.site}". Is it the built site?`),i}function Jo({html:e}){return["\\(","\\[","\\begin{","$$"].some(n=>e.includes(n))||/math\/tex|arithmatex|mermaid/.test(e)}function ci(e,t,{site:n,report:r}){let i=e.result();i&&(n.write(e.path,i,t),r.changed+=1);for(let s of["sections","replies","formulas","diagrams"])r.rendered[s]+=e.rendered[s]}function Gt(e,t,n){if(t instanceof I)throw t;/^(?:EACCES|EPERM|EROFS)/.test(k(t))?(n.leave("page","this step has no permission for it",e),n.warn(`Some of the site's files may not be changed by this step. If a container built them, run sudo chown -R "$USER" on the folder first.`)):(n.leave("page","it could not be read or written",e),n.warn(`${e} is left as it was: ${k(t)}`))}be();function di({rendered:e,changed:t,pages:n}){return`Rendered ${`${`${J(e.sections,"comment section")} with ${J(e.replies,"reply","replies")}`}, ${J(e.formulas,"formula")} and ${J(e.diagrams,"diagram")}`}. Changed ${t} of ${J(n,"page")}.`}function hi({pages:e,count:t}){return e.join(", ")+(e.length>=5&&t>e.length?", \u2026":"")}function yi(e){return[...e.left.map(n=>`Left ${J(n.count,n.kind)}: ${n.reason} (${hi(n)}).`),di(e)]}function gi(e,t){let n=(s,o)=>y("tr",{},o.map(a=>y(s,{},t(a)))),r=e.left.map(s=>n("td",[J(s.count,s.kind),s.reason,hi(s)])),i=[y("h2",{},"tootback prerender"),y("p",{},di(e)),...r.length>0?[y("table",{},n("th",["Left as it was","Why","Pages"]),r)]:[],...[...e.warnings].map(s=>y("p",{},y("strong",{},"Warning: "),t(s)))];return ve(i).replaceAll(`
`," ")}x();D();x();var F=class extends Error{name="Mistake"};function vi(e){return e.replace(/[A-Z]/g,t=>`-${t.toLowerCase()}`)}function bi(e,t,n=()=>[]){let r={},i=[];for(let[o,a]of Object.entries(e)){let u=vi(o),l=t.spell(u,a),f=t.read(u)?.replace(/\r\n?/g,`
`).trim()||(a.default??"");if(f===""&&a.required){i.push(`${l} is missing. Set it to ${a.required}.`);continue}try{r[o]=a.parse(f)}catch(c){if(!(c instanceof F))throw c;i.push(`${l} is ${a.secret?"set":JSON.stringify(f)}, but ${c.message}.`)}}let s=r;if(i.push(...n(s)),i.length>0)throw new ge(i);return s}function wi(e,t){return Object.entries(e).filter(([,n])=>n.secret).map(([n])=>t.read(vi(n))?.trim()??"").filter(Boolean).flatMap(n=>[n,.../^https?:.*\/([\w-]{16,})/.exec(n)?.slice(1)??[]])}function he(e){return t=>t===""?void 0:e(t)}var ki=e=>e;function st(e,t=!1){let n=r=>Xo(["true","false"])(r)==="true";return{description:e,default:String(t),form:"switch",parse:n}}function Xo(e){return t=>{let n=e.find(r=>r===t.toLowerCase());if(n===void 0)throw new F(`it must be ${e.slice(0,-1).join(", ")} or ${e.at(-1)}`);return n}}function xi(e,t,n=""){return r=>{if(/^\d+$/.test(r)&&Number(r)>=e&&Number(r)<=t)return Number(r);throw new F(`it must be a whole number${n&&` of ${n}`} from ${e} to ${t}`)}}function Wt(e){let t=g(e);if(!t)throw new F("it must be a whole address, starting with https://");return t.href}function Zo(e){let t=Wt(e);if(!ue(new URL(t)))throw new F("it must start with https://");return t}function Ei(e){let t=e.includes("://")?e:`https://${e.replace(/^@?[^@/]+@/,"")}`,n=g(t);if(!n||!/[.:]|^localhost$/.test(n.host))throw new F("it must be a server's address, such as https://mastodon.social");return new URL(Zo(n.origin)).origin}function Vt(e){if(/^[!-~]+$/.test(e)&&!/^["'$]/.test(e))return e;throw new F("it has spaces, quotes or other characters that no token has. Store the bare token in the secret")}function Ai(e){if(/^(?:gh[pousr]|github_pat)_/.test(e))throw new F("that is a GitHub token, which the server is not sent. Check whether the two secrets are swapped");return Vt(e)}function Si(e){let t=g(e.replace(/^gist\./,"https://gist."))?.pathname??e,[,n,r]=/^\/?(?:(?:gists?|([\w-]+))\/)??([\da-f]{20,32})(?:\.git|\/.*)?$/i.exec(t)??[];if(r===void 0)throw new F("it must be a gist's id or address, such as https://gist.github.com/OWNER/ID");return{id:r.toLowerCase(),owner:n}}var Yo={siteUrl:{description:"The address at which the folder will be served, with its path. Needed to find each page's toot.",parse:he(e=>Wt(e).replace(/\/?(?:[?#].*)?$/,"/"))},gistId:{description:"The gist's id or address, for elements with no `gist` or `mapping` of their own.",parse:he(Si)},gistToken:{description:"A GitHub token. Reading needs none, but GitHub limits the anonymous requests of shared runners.",secret:!0,parse:he(Vt)},mastodonUrl:{description:"The one server that is sent `mastodon-token`. Also the server for rows that name none.",parse:he(Ei)},mastodonToken:{description:"A token with the scope `read:statuses`: for threads of over 60 replies, and servers that refuse visitors.",secret:!0,parse:he(Ai)},comments:st("Fill each `<tootback-comments>` with its replies.",!0),math:st("Turn TeX into MathML.",!0),diagrams:st("Turn Mermaid blocks into SVG. Needs Mermaid: `npm install --global mermaid@13`.",!0),waitTimeout:{description:"The most seconds spent sitting out a server's rate limit. Threads not read by then are left.",default:"600",parse:xi(0,21600,"seconds")}},Ri={site:{description:"The folder of the built site. Its pages are changed in place.",required:"the folder that your generator builds, such as _site, public or site",parse:ki},...Yo};function _i(e){return e.mastodonToken&&"mastodonUrl"in e&&!e.mastodonUrl?["mastodon-token is set, but mastodon-url is not. Set it to the server that the token is for."]:[]}var Ii=$(require("os"));function Q(e){return e==null?"":typeof e=="string"||e instanceof String?e:JSON.stringify(e)}function Kt(e){return Object.keys(e).length?{title:e.title,file:e.file,line:e.startLine,endLine:e.endLine,col:e.startColumn,endColumn:e.endColumn}:{}}function ot(e,t,n){let r=new Jt(e,t,n);process.stdout.write(r.toString()+Ii.EOL)}var Ti="::",Jt=class{constructor(t,n,r){t||(t="missing.command"),this.command=t,this.properties=n,this.message=r}toString(){let t=Ti+this.command;if(this.properties&&Object.keys(this.properties).length>0){t+=" ";let n=!0;for(let r in this.properties)if(this.properties.hasOwnProperty(r)){let i=this.properties[r];i&&(n?n=!1:t+=",",t+=`${r}=${ea(i)}`)}}return t+=`${Ti}${Qo(this.message)}`,t}};function Qo(e){return Q(e).replace(/%/g,"%25").replace(/\r/g,"%0D").replace(/\n/g,"%0A")}function ea(e){return Q(e).replace(/%/g,"%25").replace(/\r/g,"%0D").replace(/\n/g,"%0A").replace(/:/g,"%3A").replace(/,/g,"%2C")}var $i=$(require("crypto")),ut=$(require("fs")),at=$(require("os"));function Oi(e,t){let n=process.env[`GITHUB_${e}`];if(!n)throw new Error(`Unable to find environment variable for file command ${e}`);if(!ut.existsSync(n))throw new Error(`Missing file at path: ${n}`);ut.appendFileSync(n,`${Q(t)}${at.EOL}`,{encoding:"utf8"})}function Pi(e,t){let n=`ghadelimiter_${$i.randomUUID()}`,r=Q(t);if(e.includes(n))throw new Error(`Unexpected input: name should not contain the delimiter "${n}"`);if(r.includes(n))throw new Error(`Unexpected input: value should not contain the delimiter "${n}"`);return`${e}<<${n}${at.EOL}${r}${at.EOL}${n}`}var en=$(require("os"),1);var Ci=require("os"),Re=require("fs"),Xt=function(e,t,n,r){function i(s){return s instanceof n?s:new n(function(o){o(s)})}return new(n||(n=Promise))(function(s,o){function a(f){try{l(r.next(f))}catch(c){o(c)}}function u(f){try{l(r.throw(f))}catch(c){o(c)}}function l(f){f.done?s(f.value):i(f.value).then(a,u)}l((r=r.apply(e,t||[])).next())})},{access:ta,appendFile:na,writeFile:ra}=Re.promises,Mi="GITHUB_STEP_SUMMARY";var Zt=class{constructor(){this._buffer=""}filePath(){return Xt(this,void 0,void 0,function*(){if(this._filePath)return this._filePath;let t=process.env[Mi];if(!t)throw new Error(`Unable to find environment variable for $${Mi}. Check if your runtime environment supports job summaries.`);try{yield ta(t,Re.constants.R_OK|Re.constants.W_OK)}catch{throw new Error(`Unable to access summary file: '${t}'. Check if the file has correct read/write permissions.`)}return this._filePath=t,this._filePath})}wrap(t,n,r={}){let i=Object.entries(r).map(([s,o])=>` ${s}="${o}"`).join("");return n?`<${t}${i}>${n}</${t}>`:`<${t}${i}>`}write(t){return Xt(this,void 0,void 0,function*(){let n=!!t?.overwrite,r=yield this.filePath();return yield(n?ra:na)(r,this._buffer,{encoding:"utf8"}),this.emptyBuffer()})}clear(){return Xt(this,void 0,void 0,function*(){return this.emptyBuffer().write({overwrite:!0})})}stringify(){return this._buffer}isEmptyBuffer(){return this._buffer.length===0}emptyBuffer(){return this._buffer="",this}addRaw(t,n=!1){return this._buffer+=t,n?this.addEOL():this}addEOL(){return this.addRaw(Ci.EOL)}addCodeBlock(t,n){let r=Object.assign({},n&&{lang:n}),i=this.wrap("pre",this.wrap("code",t),r);return this.addRaw(i).addEOL()}addList(t,n=!1){let r=n?"ol":"ul",i=t.map(o=>this.wrap("li",o)).join(""),s=this.wrap(r,i);return this.addRaw(s).addEOL()}addTable(t){let n=t.map(i=>{let s=i.map(o=>{if(typeof o=="string")return this.wrap("td",o);let{header:a,data:u,colspan:l,rowspan:f}=o,c=a?"th":"td",p=Object.assign(Object.assign({},l&&{colspan:l}),f&&{rowspan:f});return this.wrap(c,u,p)}).join("");return this.wrap("tr",s)}).join(""),r=this.wrap("table",n);return this.addRaw(r).addEOL()}addDetails(t,n){let r=this.wrap("details",this.wrap("summary",t)+n);return this.addRaw(r).addEOL()}addImage(t,n,r){let{width:i,height:s}=r||{},o=Object.assign(Object.assign({},i&&{width:i}),s&&{height:s}),a=this.wrap("img",null,Object.assign({src:t,alt:n},o));return this.addRaw(a).addEOL()}addHeading(t,n){let r=`h${n}`,i=["h1","h2","h3","h4","h5","h6"].includes(r)?r:"h1",s=this.wrap(i,t);return this.addRaw(s).addEOL()}addSeparator(){let t=this.wrap("hr",null);return this.addRaw(t).addEOL()}addBreak(){let t=this.wrap("br",null);return this.addRaw(t).addEOL()}addQuote(t,n){let r=Object.assign({},n&&{cite:n}),i=this.wrap("blockquote",t,r);return this.addRaw(i).addEOL()}addLink(t,n){let r=this.wrap("a",t,{href:n});return this.addRaw(r).addEOL()}},ia=new Zt;var Yt=ia;var Qt;(function(e){e[e.Success=0]="Success",e[e.Failure=1]="Failure"})(Qt||(Qt={}));function Di(e,t){let n=process.env[`INPUT_${e.replace(/ /g,"_").toUpperCase()}`]||"";if(t&&t.required&&!n)throw new Error(`Input required and not supplied: ${e}`);return t&&t.trimWhitespace===!1?n:n.trim()}function ji(e,t){if(process.env.GITHUB_OUTPUT||"")return Oi("OUTPUT",Pi(e,t));process.stdout.write(en.EOL),ot("set-output",{name:e},Q(t))}function Fi(e){process.exitCode=Qt.Failure,sa(e)}function sa(e,t={}){ot("error",Kt(t),e instanceof Error?e.toString():e)}function Ni(e,t={}){ot("warning",Kt(t),e instanceof Error?e.toString():e)}function Li(e){process.stdout.write(e+en.EOL)}var lt=$(require("node:http"),1);function Ui(){["HTTPS_PROXY","https_proxy","HTTP_PROXY","http_proxy"].some(t=>process.env[t])&&"setGlobalProxyFromEnv"in lt.default&&typeof lt.default.setGlobalProxyFromEnv=="function"&&lt.default.setGlobalProxyFromEnv()}var Hi=$(require("node:timers/promises"),1);x();var qi={now:()=>Date.now(),async sleep(e,t){try{await Hi.default.setTimeout(Math.max(0,e),void 0,{signal:t})}catch{throw new I}}};x();function zi(e){let t=e.filter(n=>n.length>=4).toSorted((n,r)=>r.length-n.length);return n=>t.reduce((r,i)=>r.replaceAll(i,"***"),n).replace(/\r\n?/g,`
`).replace(/[^\P{Cc}\n\t]/gu,"").replace(/^(\s*):(?=:)/gm,"$1: ").replaceAll("##[","## [")}x();Y();x();Y();var Bi="1.0.0";var Gi=Bi;var ua=30*1e3,la=3*1e3,ca={what:"a service's answer",bytes:64*W,fix:"check that the address is that of the service."};async function fa({url:e,method:t,headers:n}){let{request:r}=e.protocol==="https:"?await Promise.resolve().then(()=>$(require("node:https"),1)):await Promise.resolve().then(()=>$(require("node:http"),1)),i=t==="GET"?{}:{connection:"close"};return r(e,{method:t,headers:{"user-agent":`tootback/${Gi}`,...i,...n}})}async function Vi(e,t){if(t.aborted)throw new I;let{url:n,method:r,body:i}=e,o={"accept-encoding":"gzip, br",...i===void 0?{}:{"content-length":`${Buffer.byteLength(i)}`},...e.headers},a=await fa({...e,headers:o}),u=!1;a.once("socket",c=>{a.reusedSocket||!c.connecting?u=!0:c.once(n.protocol==="https:"?"secureConnect":"connect",()=>u=!0)});let l=[],f=()=>{};try{return await new Promise((c,p)=>{let m=d=>p(new q(`${n.host} ${d}.`,u));l.push(setTimeout(m,ua,"did not answer within 30 seconds, the limit for a request")),f=()=>l.push(setTimeout(p,r==="GET"?0:la,new I)),t.addEventListener("abort",f),a.on("error",d=>m(`${u?"broke off":"cannot be reached"} (${Wi(d)})`)),a.on("response",d=>{pa(d,e).then(c,h=>{h instanceof Se?p(h):m(`sent an answer that was cut off (${Wi(h)})`)})}),a.end(i)})}catch(c){throw a.destroy(),c}finally{l.forEach(clearTimeout),t.removeEventListener("abort",f)}}function Wi(e){return e instanceof Error?"code"in e&&typeof e.code=="string"?e.code:e.message:String(e)}async function pa(e,t){let n=t.limit??ca,r=[],i=0,s=await ma(e);await new Promise((u,l)=>{s.on("data",f=>{r.push(f),i+=f.length,!(i<=n.bytes)&&(t.truncate?u():l(new Se(`The answer from ${t.url.host}`,n)),s.destroy())}),s.on("end",u).on("error",l),s.destroyed&&l(s.errored??new Error("aborted"))});let o=Object.fromEntries(Object.entries(e.headers).map(([u,l])=>[u,String(l)])),a=Buffer.concat(r,Math.min(i,n.bytes));return{status:e.statusCode??0,headers:o,url:t.url.href,body:a}}async function ma(e){let t=e.headers["content-encoding"]?.toLowerCase()??"";if(e.statusCode===204||e.headers["content-length"]==="0"||!/^(?:(?:x-)?gzip|deflate|br)$/.test(t))return e;let[r,{pipeline:i}]=await Promise.all([Promise.resolve().then(()=>$(require("node:zlib"),1)),Promise.resolve().then(()=>$(require("node:stream"),1))]),s=t==="br"?r.createBrotliDecompress():r.createUnzip();return i(e,s,()=>{})}D();Y();var tn=65*1e3;function Ki({status:e,headers:t,body:n}){return e===429?!0:e!==403?!1:t["x-ratelimit-remaining"]==="0"?t["x-ratelimit-resource"]!==void 0:t["retry-after"]!==void 0||n.includes("secondary rate limit")}function Ji(e,t){return Math.max(1e3,nn(e,t)??rn(e,t)??6e4)}function nn(e,t){let n=/"retry_after": ?([\d.]+)/.exec(e.body.toString("latin1",0,500))?.[1]??e.headers["retry-after"];if(n!==void 0)return Xi(n)?Number(n)*1e3:Zi(Date.parse(n),e,t)}function rn(e,t){let n=e.headers["x-ratelimit-reset"];if(!(n===void 0||e.headers["x-ratelimit-remaining"]!=="0"))return Zi(Xi(n)?Number(n)*1e3:Date.parse(n),e,t)}function Xi(e){return/^\d+(?:\.\d+)?$/.test(e)}function Zi(e,t,n){let r=Date.parse(t.headers.date??"")||n;return Number.isNaN(e)?void 0:Math.max(0,e-r)}var Yi=5,ha=new Set([301,302,303,307,308]);function ya(e){return 3**(e-1)*1e3}function ga(e){return e>=500||e===408}var ct=class{#e;#t;#n=new Map;constructor(t,n){this.#e=t,this.#t=n}async request(t){let n={...t,url:new URL(t.url),method:t.method??"GET"},r=t.tries??(n.method==="GET"?3:1);for(let i=1;;i++){let s=ya(i);try{let o=await this.#r(n);if(!ga(o.status)||(s=Math.max(s,nn(o,this.#e.now())??0),i>=r||s>tn))return o}catch(o){if(o instanceof G)s=o.until-this.#e.now();else if(!(o instanceof q))throw o;if(i>=r||s>tn)throw o}await this.#e.sleep(s)}}async#r(t){let{url:n,method:r,headers:i}=t,s=`${n.origin} ${i?.authorization} ${r==="GET"?"":n.pathname}`,o=this.#n.get(s)??0;if(o>this.#e.now()+1)throw new G(n.host,o);let a=await this.#i(t),u=this.#e.now();if(Ki(a))throw new G(n.host,u+Ji(a,u));let l=rn(a,u);return l&&this.#n.set(s,u+l),a}async#i(t){let{url:n}=t;for(let r=0;r<=Yi;r++){let i=await Vi({...t,url:n},this.#t),{location:s}=i.headers,o=ha.has(i.status)&&s?g(s,n):void 0;if(!o||!va(t,o))return i;n=o}throw new S(`${t.url.origin}${t.url.pathname} redirects more than ${Yi} times, the limit.`,"use the address at the end of the redirects, or remove the loop.")}};function va({url:e,method:t,headers:n},r){return t!=="GET"?!1:n?.authorization!==void 0?r.origin===e.origin:Me(e)||!Me(r)}function sn(e,t,n=new AbortController().signal){let r={now:()=>e.now(),sleep:(i,s)=>e.sleep(i,s?AbortSignal.any([s,n]):n)};return{clock:r,http:new ct(r,n),log:t,stop:n,unstoppable:()=>sn(e,t)}}Y();var ba=7*1e3;function Qi(){let e=new AbortController;for(let t of["SIGINT","SIGTERM"])process.once(t,()=>{e.abort(),setTimeout(()=>process.exit(1),ba).unref()});return e.signal}var es={read:e=>Di(e),spell:e=>`"${e}"`},ft=class{filter;#e;constructor(t){this.#e=t,this.filter=zi(wi(t,es))}settings(t){return bi(this.#e,es,t)}runtime(){return Ui(),sn(qi,this,Qi())}info(t){Li(this.filter(t))}warn(t){Ni(this.filter(t))}progress(){}fail(t){Fi(this.filter(t))}setOutputs(t){for(let[n,r]of Object.entries(t))ji(n,r)}async writeSummary(t){if(process.env.GITHUB_STEP_SUMMARY)try{await Yt.addRaw(t,!0).write()}catch(n){this.warn(`The job summary could not be written: ${k(n)}`)}}};var ee=new ft(Ri);async function wa(){try{let e={environment:process.env,workspace:process.env.GITHUB_WORKSPACE||process.cwd()},t=await mi(ee.settings(_i),e,ee.runtime());for(let n of yi(t))ee.info(n);return await ee.writeSummary(gi(t,ee.filter)),t}catch(e){return ee.fail(un(e)),new me(ee)}}function ka(e){ee.setOutputs({"changed-count":e.changed,"section-count":e.rendered.sections,"reply-count":e.rendered.replies,"formula-count":e.rendered.formulas,"diagram-count":e.rendered.diagrams,"left-count":e.leftCount,left:JSON.stringify(e.left)})}wa().then(ka);
