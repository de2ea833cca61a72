// Splits a table that a person or a spreadsheet has saved, so that a stray quotation mark harms no other line.
import { dsvFormat } from "d3-dsv";

export interface Line {
  /** Where it starts in the file, from 1. A quoted cell may run over several. */
  readonly number: number;
  /** Trimmed, and otherwise as saved: see `cellText`. */
  readonly cells: readonly string[];
}

export function splitTable(text: string, separator: string): Line[] {
  let next = 1;
  return dsvFormat(separator).parseRows(repairQuotes(text, separator), (cells) => {
    const number = next;
    next += cells.join().split(/\r\n?|\n/).length;
    return { number, cells: cells.map((cell) => cell.trim()) };
  });
}

/**
 * d3-dsv lets an opening quotation mark run on to the next one, wherever that is. So one that does not close at the end
 * of a cell is made part of its cell's text, and none in a `#` note reaches past the note's line.
 */
function repairQuotes(text: string, separator: string): string {
  const end = `${separator}\\r\\n`;
  const quotedCell = `(^|[${end}]) *(?:("[^"]*(?:""[^"]*)*") *(?![^${end}])|("[^${end}]*))`;
  const cells = new RegExp(quotedCell, "g");
  const repair = (_: string, before: string, closed?: string, stray = ""): string =>
    before + (closed ?? `"${stray.replaceAll('"', '""')}"`);
  return text.replace(new RegExp(`(?:^|[\\r\\n]) *#[^\\r\\n]*|${quotedCell}`, "g"), (found) =>
    found.replace(cells, repair),
  );
}

/** What a cell says, without the apostrophe or the `="…"` that keeps a spreadsheet from computing it. */
export function cellText(cell: string): string {
  return cell.replace(/^=?"(.*)"$|^'(?=[-=+@'"\d])/, "$1").trim();
}

/** The reverse of `cellText`. A spreadsheet would run a cell that starts like a formula, even after a space. */
export function guardedCell(text: string): string {
  return text.trim().replace(/^[-=+@'"]/, "'$&");
}
