import { csvFormatRows } from "d3-dsv";
import { type Mapping, MAPPING_HEADER } from "./mapping.ts";

/** Writes posts.csv: newest first, then the rows with no date in the order that they had. */
export function formatMapping({ rows, extraColumns, notes }: Mapping): string {
  const timeOf = (postedAt: string): number => Date.parse(postedAt) || 0;
  const header = [...MAPPING_HEADER, ...extraColumns];
  const lines = rows
    .toSorted((a, b) => timeOf(b.postedAt) - timeOf(a.postedAt))
    .map(({ statusId, slug, postUrl, statusUrl, postedAt, extra = [] }) => [
      statusId,
      slug,
      postUrl,
      statusUrl,
      postedAt,
      ...extra,
    ]);
  // The owner's notes go last, so that the header stays the first line.
  const comments = notes.map((note) => [note.startsWith("#") ? note : `# ${note}`]);
  const table = [header, ...lines, ...comments].map((cells) => header.map((_, column) => asText(cells[column] ?? "")));
  return `${csvFormatRows(table)}\n`;
}

/** A spreadsheet would run a cell that starts like a formula, and our reader drops outer quotes. */
function asText(cell: string): string {
  return /^[-=+@'"]/.test(cell) ? `'${cell}` : cell;
}
