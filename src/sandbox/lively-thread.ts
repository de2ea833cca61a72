import { HOUR, MINUTE } from "../runtime/time.ts";
import type { NewToot } from "./mastodon/mastodon.ts";
import type { Account, Status } from "./mastodon/timeline.ts";
import type { Sandbox } from "./sandbox.ts";

const svg = (width: number, height: number, shapes: string): string =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">${shapes}</svg>`;

const avatar = (letter: string, colour: string): string =>
  svg(
    80,
    80,
    `<path fill="${colour}" d="M0 0h80v80H0z"/>
<text x="40" y="54" text-anchor="middle" fill="#fff" font-family="sans-serif" font-size="40" font-weight="700">${letter}</text>`,
  );

const hills = (sky: string, sun: string, land: string): string =>
  svg(
    300,
    130,
    `<path fill="${sky}" d="M0 0h300v130H0z"/><circle cx="215" cy="55" r="24" fill="${sun}"/>
<path fill="${land}" opacity=".55" d="M0 130V90l70-50 70 55 50-25 110 45v15z"/>
<path fill="${land}" d="M0 130v-18l110-32 90 30 100-20v40z"/>`,
  );

const STAR = svg(24, 24, '<path fill="#f2a516" d="m12 1 3 7 8 1-6 6 2 7-7-4-7 4 2-7-6-6 8-1z"/>');

/** Adds replies to a toot that show what the comments element can draw, and two that it must not show. */
export function addLivelyThread({ blog, mastodon }: Sandbox, statusId: string): void {
  const root = mastodon.timeline.statuses.get(statusId);
  if (!root) throw new Error(`The sandbox has no toot ${statusId}.`);
  const serve = (name: string, image: string): string => blog.serve(`/thread-pictures/${name}.svg`, image);
  const emojis = [{ shortcode: "gold_star", url: serve("star", STAR) }];
  const person = (handle: string, name: string, colour: string): Account =>
    mastodon.timeline.account(handle, {
      display_name: name,
      avatar: serve(colour.slice(1), avatar(name.charAt(0), colour)),
      emojis,
    });
  const image = (name: string, drawing: string, description: string): object => {
    const url = serve(name, drawing);
    return { type: "image", url, preview_url: url, description, meta: { small: { width: 300, height: 130 } } };
  };
  let time = mastodon.now() - 5 * HOUR;
  const reply = (inReplyTo: Status, by: Account, text: string, more: Partial<NewToot> = {}): Status => {
    time += 23 * MINUTE;
    return mastodon.post({ inReplyTo, by, text: `@${inReplyTo.account.acct} ${text}`, createdAt: time, ...more });
  };

  const author = person(root.account.acct, "Example Blog", "#5b4fd6");
  const reader = person("reader@social.example", "Sample Reader :gold_star:", "#c2410c");
  const painter = person("painter@art.example", "Demo Painter", "#0f766e");
  const tester = person("tester@toots.example", "Test Account", "#be185d");
  Object.assign(root.fields, { favourites_count: 23, reblogs_count: 7 });

  const question = reply(root, reader, "Lovely post :gold_star: Did you have to paste this toot's id into the page?", {
    fields: { emojis },
  });
  const answer = reply(question, author, "No. Two lines in the theme serve every post, past and future.");
  reply(answer, reader, "Then I am moving my blog over this weekend. #StaticSites", { editedAt: time + HOUR });
  reply(root, painter, "I read it on the train and drew the view.", {
    fields: { media_attachments: [image("dawn", hills("#fde3c0", "#f59e42", "#3f6f8f"), "Blue hills at sunrise")] },
  });
  reply(root, tester, "The last paragraph gives it away: it was a cache all along.", {
    warning: "Spoiler for the ending",
  });
  const options = Object.entries({ Jekyll: 14, Hugo: 19, MkDocs: 7 }).map(([title, votes_count]) => ({
    title,
    votes_count,
  }));
  const poll = reply(root, tester, "What builds your blog?", { fields: { poll: { votes_count: 40, options } } });
  reply(poll, painter, "Hugo. My notes are at https://art.example/notes/painting-from-a-night-train", {
    sensitive: true,
    fields: { media_attachments: [image("night", hills("#1e2749", "#e8ecf7", "#4b5d92"), "Hills under a full moon")] },
  });
  reply(root, person("mithal@arabic.example", "حساب تجريبي", "#1d4ed8"), "مقال جميل، شكرًا على المشاركة!", {
    language: "ar",
  });
  reply(root, person("rei@japanese.example", "サンプル", "#4d7c0f"), "とても参考になりました。", { language: "ja" });
  reply(root, reader, "This one is for followers only, so no page shows it.", { visibility: "private" });
  reply(root, tester, "This one is a direct message, so no page shows it.", { visibility: "direct" });
}
