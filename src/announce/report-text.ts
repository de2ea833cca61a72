// The report in words: plain for logs, HTML for the job summary.
import { count } from "../runtime/text.ts";
import type { Entry, Outcome, Report } from "./report.ts";

// A first run can list thousands of old posts, and a job summary holds 1 MiB.
const MOST_SHOWN = { log: 30, summary: 300 };

function headline({ logins, queuedCount, errors, entries, notes, isFirstRun }: Report): string {
  const totals = (outcome: Outcome, words: string): string[] =>
    logins.flatMap(({ name, format }) => {
      const amount = entries.filter((entry) => entry.channel === name && entry.outcome === outcome).length;
      return amount > 0 ? [`${count(amount, format.noun)} ${words}`] : [];
    });
  const parts = [
    ...totals("sent", "sent"),
    ...totals("would send", "would be sent"),
    queuedCount > 0 && `${count(queuedCount, "post")} queued`,
    errors.length > 0 && count(errors.length, "error"),
  ].filter(Boolean);
  if (parts.length > 0) return `${parts.join(", ")}.`;
  if (isFirstRun) return "Ready for the next post.";
  return entries.length + notes.length > 0
    ? `No ${logins.map(({ format }) => format.noun).join(" or ") || "toot"} sent.`
    : "Nothing new.";
}

/** What happened first, then what stays as it was. */
function shown({ entries }: Report, most: number): { entries: Entry[]; more: string } {
  const isQuiet = ({ outcome }: Entry): boolean => outcome === "old" || outcome === "mapped" || outcome === "moved";
  const ordered = [...entries.filter((entry) => !isQuiet(entry)), ...entries.filter(isQuiet).reverse()];
  const rest = ordered.length - most;
  return {
    entries: ordered.slice(0, most),
    more: rest > 0 ? `And ${rest} more. "tootback list" shows every post.` : "",
  };
}

function label({ outcome, channel }: Entry, { logins }: Report): string {
  return logins.every(({ name }) => name === channel) ? outcome : `${channel}: ${outcome}`;
}

export function reportLines(report: Report): string[] {
  const { entries, more } = shown(report, MOST_SHOWN.log);
  const lines = entries.map((entry) => {
    const message = entry.message === undefined ? "" : `\n${entry.message.replace(/^/gm, "    | ")}`;
    return `${label(entry, report)}: ${entry.title || entry.url} (${entry.why})${entry.link ? ` ${entry.link}` : ""}${message}`;
  });
  return [...lines, more, headline(report)].filter(Boolean);
}

/** All on one line each: a blank line would end the HTML block, and Markdown would be read again. */
function html(text: string): string {
  return text.replace(/[&<>"\n]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function link(address: string | undefined, text: string): string {
  return address ? `<a href="${html(address)}">${html(text)}</a>` : "";
}

/** `filter` hides secrets, and runs before the escaping that could disguise one. */
export function reportHtml(report: Report, filter: (text: string) => string): string {
  const text = (words: string): string => html(filter(words));
  const paragraph = (start: string, words: string): string =>
    `<p>${start}${text(words).replaceAll("&#10;", "<br>")}</p>`;
  const { entries, more } = shown(report, MOST_SHOWN.summary);
  const rows = entries.map((entry) => {
    const message = entry.message === undefined ? "" : `<pre>${text(entry.message)}</pre>`;
    const name = filter(entry.title || entry.url).slice(0, 200);
    const cells = [link(entry.url, name), label(entry, report), text(entry.why) + message, link(entry.link, "toot")];
    return `<tr>${cells.map((cell) => `<td>${cell}</td>`).join("")}</tr>`;
  });
  return [
    `<h2>tootback: ${headline(report)}</h2>`,
    ...report.errors.map((error) => paragraph("<strong>Error:</strong> ", error)),
    ...report.warnings.slice(0, 50).map((warning) => paragraph("<strong>Warning:</strong> ", warning)),
    ...report.notes.map((note) => paragraph("", note)),
    ...(rows.length > 0
      ? ["<table><tr><th>Post</th><th>Result</th><th>Why</th><th>Toot</th></tr>", ...rows, "</table>"]
      : []),
    more && paragraph("", more),
    report.gist &&
      `<p>${link(report.gist.url, "The gist")}. For the comments: <code>${html(`<tootback-comments gist="${report.gist.owner}/${report.gist.id}"></tootback-comments>`)}</code></p>`,
  ]
    .filter(Boolean)
    .join("\n");
}
