import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);
import{a as A}from"./chunk-FF67OJSA.js";import{a as k,b as U,c as y,d,f as M,g as K,h as H,i as B,l as J}from"./chunk-4OFVW5BE.js";import"./chunk-IHQJIYLD.js";import{b as ie}from"./chunk-SETEELGF.js";import{a as P,k as G,l as C,m as L}from"./chunk-M23YUVQV.js";import"./chunk-FTVICJKW.js";import{a as g,b as F,d as N,g as E,i as $}from"./chunk-XZO7VCVK.js";import"./chunk-PVL4BV22.js";import"./chunk-ZNESTJFE.js";import{a as b}from"./chunk-2Z4UKLHU.js";import"./chunk-YQZNADVC.js";import"./chunk-OOQCWZGR.js";import"./chunk-P7OFBNRN.js";import"./chunk-3HNESXKB.js";import"./chunk-M22VKV6Y.js";import{b as T}from"./chunk-7IJCPV5P.js";import"./chunk-B7I4MYID.js";import"./chunk-YQVUQGVK.js";import"./chunk-NOBJV3BT.js";import{a as D,b as O,d as R}from"./chunk-D2EEXDJM.js";import{c as re}from"./chunk-RDVMDC3I.js";import{existsSync as te,mkdirSync as ke,readFileSync as oe,writeFileSync as Se}from"node:fs";import{dirname as xe,join as x,posix as _e}from"node:path";var Y=re(ie(),1);function u(e){return(0,Y.stringify)(e,{lineWidth:0}).trim()}function v(e){return e.replace(/[*?+[\]!\\]/g,"\\$&")}function ae({deploy:e,postsDir:t,branch:o}){return e!=="other host"?`  workflow_run:
    # The name of the workflow that deploys. Pages' built-in one is pages-build-deployment.
    workflows:
${e.workflows.map(n=>`      - ${u(v(n))}`).join(`
`)}
    types: [completed]`:`  push:
    branches:
      - ${u(v(o))}
    # Where your posts are. A push that brings no new post is polled for the whole wait-timeout.
    paths:
      - ${u(t?`${v(t)}/**`:"**.md")}`}function V(e){let{action:t,deploy:o,feed:n,mastodonUrl:i,postsDir:r,gistId:s}=e,a=o!=="other host",c=(...l)=>l.filter(Boolean).join(`
`),p=c(a&&"  actions: read # to see later deploys during the debounce",r&&"  contents: read # to read the posts' front matter");return`name: Announce on Mastodon

on:
${ae(e)}
  # The safety net: it sends what a failed or missed run has left.
  schedule:
    - cron: "17 6 * * *"
  workflow_dispatch:
    inputs:
      post-url:
        description: Announce this post, though it is old
      mark-seen:
        description: Record every post in the feed as old
        type: boolean
      dry-run:
        description: Only show what would be done
        type: boolean

permissions:${p?`
${p}`:" {}"}

jobs:
  announce:
${c(a&&`    if: >-
      github.event_name != 'workflow_run' ||
      (github.event.workflow_run.conclusion == 'success' &&
      !startsWith(github.event.workflow_run.event, 'pull_request') &&
      github.event.workflow_run.head_repository.full_name == github.repository)`,"    runs-on: ubuntu-latest",a&&"    # On the job, so that an event which the `if` turns away cannot cancel a waiting run.","    concurrency: tootback","    steps:",r&&`      - uses: actions/checkout@v5
        with:
          persist-credentials: false`,`      - uses: ${u(t)}`,"        with:",`          feed: ${u(n)}`,`          mastodon-url: ${u(i)}`,"          mastodon-token: ${{ secrets.MASTODON_TOKEN }}","          gist-token: ${{ secrets.GIST_TOKEN }}",s&&`          gist-id: "${s}"`,r&&`          posts-dir: ${u(r)}`,!a&&"          wait-for-post: true",...["post-url","mark-seen","dry-run"].map(l=>`          ${l}: \${{ inputs.${l} }}`))}
`}var S=e=>`<script type="module" src="${e}"></script>`,h={file:"your posts' layout",how:"after the post's text",text:e=>`${S("/tootback/comments.js")}
${e}`},le={name:"Jekyll",configFiles:["_config.yml","_config.yaml","_config.toml"],facts({config:e,find:t,mentions:o}){let n=t("feed.xml","atom.xml","rss.xml"),i=/jekyll-feed|minima/.test(JSON.stringify(e))||o("Gemfile","jekyll-feed"),r=c=>`${S("{{ '/tootback/comments.js' | relative_url }}")}
${c}`,s=t("_layouts/post.html"),a=`---
layout: default
---
<h1 class="post-title">{{ page.title | escape }}</h1>
<p class="post-meta">{{ page.date | date_to_long_string }}</p>
{{ content }}
`;return{address:d(e,"url"),basePath:y(e,"baseurl")===""?"":d(e,"baseurl"),feed:d(e,"feed","path")??n??"feed.xml",postsDir:t("_posts"),staticDir:".",snippet:s?{file:s,how:"after {{ content }}",text:r}:{file:"_layouts/post.html",how:"a new file, which replaces your theme's. To keep that one's look, copy it there and add only the last two lines",text:c=>a+r(c)},missingFeed:n||i?void 0:"Add jekyll-feed to `plugins:` in _config.yml."}}},ce={name:"Hugo",configFiles:["","config/_default/"].flatMap(e=>["hugo","config"].flatMap(t=>["toml","yaml","yml","json"].map(o=>`${e}${t}.${o}`))),recognises:e=>["baseURL","theme","module","languageCode"].some(t=>y(e,t))&&!y(e,"base_url"),facts({config:e,find:t}){let o=d(e,"contentDir")??"content",n=["posts","post","blog"].find(s=>t(`${o}/${s}`)),i=`${d(e,"outputFormats","RSS","baseName")??"index"}.xml`,r=t("layouts/posts/single.html","layouts/_default/single.html","layouts/single.html");return{address:d(e,"baseURL"),feed:n?`${n}/${i}`:i,postsDir:t(o),staticDir:d(e,"staticDir")??"static",snippet:{file:r??"layouts/_default/single.html",how:`after {{ .Content }}${r?"":", in a copy of your theme's single.html"}`,text:s=>`${S('{{ "tootback/comments.js" | relURL }}')}
${s}`}}}},de={name:"MkDocs Material",configFiles:["mkdocs.yml","mkdocs.yaml"],facts({config:e,find:t}){let o=d(e,"docs_dir")??"docs",n=d(e,"theme","custom_dir");return{address:d(e,"site_url"),feed:"feed_rss_created.xml",postsDir:t(`${o}/blog/posts`,`${o}/posts`,o),staticDir:o,snippet:{file:`${n?.replace(/\/$/,"")??"overrides"}/partials/comments.html`,how:n?"as the whole file":"a new file; also set `custom_dir: overrides` under `theme:` in mkdocs.yml",text:i=>`{% if page.meta.template == "blog-post.html" %}
${S("{{ 'tootback/comments.js' | url }}")}
${i}
{% endif %}`},missingFeed:/"rss"/.test(JSON.stringify(y(e,"plugins")??""))?void 0:"Install mkdocs-rss-plugin, and add `rss` with `match_path: blog/posts/.*` to `plugins:` in mkdocs.yml."}}},pe={name:"Zola",configFiles:["zola.toml","config.toml"],recognises:e=>y(e,"base_url")!==void 0,facts:({config:e,find:t})=>({address:d(e,"base_url"),feed:"atom.xml",postsDir:t("content"),staticDir:"static",snippet:h})},fe={name:"Astro",configFiles:["astro.config.mjs","astro.config.ts","astro.config.js"],facts:({config:e,find:t})=>({address:/\bsite:\s*["'](.+?)["']/.exec(String(e))?.[1],basePath:/\bbase:\s*["'](.+?)["']/.exec(String(e))?.[1],feed:"",postsDir:t("src/content"),staticDir:"public",snippet:{...h,text:o=>h.text(o).replace("<script","<script is:inline")}})},me={name:"Eleventy",configFiles:["eleventy.config.js","eleventy.config.mjs","eleventy.config.cjs",".eleventy.js"],facts:({find:e})=>({feed:"",postsDir:e("content/blog","src/posts","posts"),staticDir:"public",snippet:{...h,how:"after the post's text. Check that public/ is a passthrough copy"}})},q=[le,ce,de,pe,fe,me];import{execFileSync as ue}from"node:child_process";function W(e,...t){try{return ue("git",t,{cwd:e,encoding:"utf8",stdio:"pipe"}).trim()}catch{return""}}function z(e){let[,t,o]=/github\.com[:/]([\w-]+)\/([\w.-]+?)(?:\.git)?\/?$/.exec(W(e,"config","remote.origin.url"))??[],n=`${t}.github.io`.toLowerCase();return o&&`https://${n}/${o.toLowerCase()===n?"":o}`}function Z(e){return W(e,"symbolic-ref","--short","refs/remotes/origin/HEAD").replace(/^origin\//,"")||W(e,"symbolic-ref","--short","HEAD")||"main"}function Q({mastodonUrl:e,gist:t,missingFeed:o},n){let i=`<tootback-comments gist="${t??"OWNER/GIST_ID"}"></tootback-comments>`,r=t?"":`
OWNER/GIST_ID stands at the end of the first run's summary.`;return[o!==void 0&&{heading:"Give the blog a feed",text:o},{heading:"Make the Mastodon token",text:`Open ${e}/settings/applications/new as the account that should toot.
Name it tootback, and tick only: profile, read:statuses, write:statuses
(on a server with no "profile", read:accounts; add write:media for attach-image,
and read:notifications and write:notifications for answer-mentions).
Submit, open the application, copy "Your access token", and paste it into:

  gh secret set MASTODON_TOKEN`},{heading:"Make the GitHub token",text:`Open ${P}
Only the scope "gist" is needed. Choose "No expiration", or note the date. Paste it into:

  gh secret set GIST_TOKEN

Without gh: the repository's Settings > Secrets and variables > Actions.`},{heading:"Commit and push, then start the first run",text:`  gh workflow run tootback.yml

It makes the gist and toots nothing. From then on each new post gets its toot.
To check everything, set TOOTBACK_MASTODON_TOKEN and TOOTBACK_GIST_TOKEN and run "tootback doctor" here.`},n&&{heading:"Show the replies as comments",text:`Put this in ${n.file} (${n.how}).${r}

${n.text(i).replace(/^/gm,"  ")}`}].filter(a=>typeof a=="object").map((a,c)=>({...a,heading:`${c+1}. ${a.heading}`}))}import{existsSync as he}from"node:fs";import{join as ge,posix as X}from"node:path";var ye=[".","docs","site","blog","website"],we=/^(?:(?:www\.)?example\.(?:com|org)|localhost)$/;function ee(e){for(let t of ye){let o=r=>ge(e,t,r),n=(...r)=>r.find(s=>he(o(s))),i=(r,s)=>n(r)!==void 0&&k(o(r)).includes(s);for(let r of q){let s=n(...r.configFiles);if(s===void 0)continue;let a=k(o(s)),c=/\.[cm]?[jt]s$/.test(s)?a:U(o(s));if(r.recognises?.(c)===!1&&!/hugo\.\w+$/.test(s))continue;let{basePath:p,...l}=r.facts({config:c,find:n,mentions:i}),f=n("CNAME",`${l.staticDir}/CNAME`),m=ne=>X.join(t,ne);return{...l,generator:r.name,address:be(l.address,p,f&&k(o(f)).trim(),e),postsDir:l.postsDir&&m(l.postsDir),staticDir:m(l.staticDir),snippet:{...l.snippet,file:l.snippet.file.includes("/")?m(l.snippet.file):l.snippet.file},profile:/mastodon[^]{0,80}?(https:\/\/[\w.-]+\/@\w+)/i.exec(a.replace(/^\s*#.*/gm,""))?.[1]}}}}function be(e,t,o,n){let i=T(e??""),s=i&&!we.test(i.hostname)?i:T(o?`https://${o}`:z(n)??"");return s&&new URL(X.join("/",t||s.pathname,"/"),s).href}import{createInterface as $e}from"node:readline/promises";async function w(e,t,o){if(!process.stdin.isTTY)return;let n=$e({input:process.stdin,output:process.stderr}),i=new AbortController;n.on("close",()=>i.abort());try{for(;;){let r=await n.question(`${t} `,{signal:i.signal}).catch(()=>{throw new R("Cancelled. Nothing was written.")});try{return o(r.trim())}catch(s){if(!(s instanceof b))throw s;e.info(`Sorry, ${s.message}.`)}}}finally{n.close()}}var I=`${M}/tootback.yml`,_='"pages" (Pages builds a branch), "other" (Netlify, Cloudflare and the like), or the name of your deploy workflow';function j(e){if(e==="")throw new b(`it must be ${_}`);return e.toLowerCase()==="other"?"other host":{workflows:[e.toLowerCase()==="pages"?K:e]}}function se(e){return E(e.includes("://")?e:`https://${e}`).replace(/\/?$/,"/")}var De={mastodonUrl:{description:G.mastodonUrl.description,parse:g($)},siteUrl:{description:"The blog's public address.",parse:g(se)},feed:{description:"The feed's address, if it is not the generator's usual one.",parse:g(E)},deploy:{description:`How the blog goes live: ${_}.`,parse:g(j)},postsDir:{description:"The folder with the posts' Markdown.",parse:g(F)},gistId:{...C.gistId,description:"A gist that you have already, as OWNER/ID or its address."},action:{description:"What the workflow's `uses:` names.",default:"OWNER/tootback@v1",parse:F},comments:N("Copy the comments script into the site, and print the snippet.",!0),force:N("Replace files that are there already."),...L},lt={operands:"[FOLDER]",settings:De,async run({settings:e,operands:[t="."],terminal:o}){if(!te(t))throw new O([`There is no folder ${t}. Name the blog's repository, or run this in it.`]);let n=ee(t),i=await Oe(e,n,t,o),r=i.deploy==="other host"?"by a host that tells GitHub nothing":`by the workflow ${i.deploy.workflows.join(", then ")}`;o.print(`Generator: ${n?.generator??"not recognised"}
Feed:      ${i.feed}
Deployed:  ${r}
Server:    ${i.mastodonUrl}
`);let s=new Map([[I,V(i)]]);e.comments&&n&&s.set(_e.join(n.staticDir,"tootback/comments.js"),oe(A("comments.js"),"utf8")),await Te(s,t,e,o);let{owner:a,id:c}=e.gistId??{},p=n?.snippet??{...h,how:`${h.how}. Copy ${A("comments.js")} to /tootback/ on the site`},l={mastodonUrl:i.mastodonUrl,gist:a&&`${a}/${c}`,missingFeed:e.feed?void 0:n?.missingFeed};for(let{heading:f,text:m}of Q(l,e.comments?p:void 0))o.print(`
${f}`,"bold"),o.print(m.replace(/^(?=.)/gm,"   "));return!0}};async function Oe(e,t,o,n){let i=H(o),r=J(i).find(({workflow:f})=>f.file!==I);if(r&&!e.force)throw new D(`${r.workflow.file} runs tootback already.`,'check it with "tootback doctor", or add --force for a second workflow.');let s=e.feed??e.siteUrl??t?.address??await w(n,"What is the blog's public address?",se),a=e.feed??(s&&new URL(t?.feed.replace(/^\//,"")??"",s).href),c=e.mastodonUrl??(t?.profile&&$(t.profile))??await w(n,"Which Mastodon server is the account on, such as mastodon.social?",$),p=e.deploy??B(o,i)??(t?.generator==="Jekyll"?j("pages"):await w(n,`How does the blog go live: ${_}?`,j));if(!a||!c||!p){let f=[!a&&"The blog's address was not found. Add --site-url https://blog.example.",!c&&"The Mastodon server was not found. Add --mastodon-url https://mastodon.social.",!p&&`No deploy workflow was found. Add --deploy with ${_}.`];throw new O(f.filter(m=>m!==!1))}let l=e.postsDir??t?.postsDir;return{action:e.action,deploy:p,feed:a,mastodonUrl:c,postsDir:l,gistId:e.gistId?.id,branch:Z(o)}}async function Te(e,t,{force:o,dryRun:n},i){let r=[];for(let[s,a]of e){let c=te(x(t,s))?oe(x(t,s),"utf8").replaceAll(`\r
`,`
`):void 0,l=c===void 0||c===a||o||n||await w(i,`Replace ${s}? [y/N]`,f=>/^y/i.test(f));if(l===void 0)throw new D(`${s} is there already, with other content. Nothing was written.`,"add --force to replace it.");l&&c!==a?r.push([s,a]):i.print(`Kept ${s}`)}for(let[s,a]of r){if(n){i.print(`Would write ${s}${s===I?`:

${a}`:""}`);continue}ke(xe(x(t,s)),{recursive:!0}),Se(x(t,s),a),i.print(`Wrote ${s}`,"green")}}export{lt as command};
