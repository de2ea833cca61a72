import { MINUTE, SECOND } from "../runtime/time.ts";

// English first; then what generators write under German, French, Spanish, Italian, Dutch and Portuguese locales.
const MONTHS = [
  /^(?:jan|ene|gen|jän)/,
  /^(?:feb|f[eé]v)/,
  /^(?:mar|mär|mrz|mrt|maa)/,
  /^(?:apr|avr|abr)/,
  /^(?:ma[yig]|mei)/,
  /^(?:jun|juin|giu)/,
  /^(?:jul|juil|lug)/,
  /^(?:aug|ao[uû]|ago)/,
  /^(?:sep|set)/,
  /^(?:o[ckt]t|out)/,
  /^nov/,
  /^(?:d[eé][cz]|dic)/,
];

// prettier-ignore
const ZONE_HOURS: Readonly<Record<string, number>> = {
  EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10,
  AST: -4, ADT: -3, NST: -3.5, NDT: -2.5, BRT: -3, BST: 1, WEST: 1, CET: 1, CEST: 2, MEZ: 1, MESZ: 2,
  EET: 2, EEST: 3, SAST: 2, MSK: 3, IST: 5.5, SGT: 8, HKT: 8, AWST: 8, JST: 9, KST: 9,
  ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13,
};

const TIME =
  /T?(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([ap])\.?m\b\.?)?(?: ?([a-z]{1,5})\b)?(?: ?([+-])(\d\d?):?(\d\d)?\b)?/i;

type Day = readonly [year: number, month: number, day: number];

/**
 * Reads the dates found in feeds. `new Date` will not do: it takes a time with no zone as local,
 * and makes 2001 of both year 1 and the words "post 1". Here no zone means UTC.
 */
export function readDate(written: string | undefined): Date | undefined {
  if (!written || written.length > 200) return undefined;
  const text = written
    .trim()
    .replace(/\s+/g, " ")
    .replace(
      /^(\d{4})(\d\d)(\d\d)(?:T(\d\d):?(\d\d):?(\d\d)|$)/,
      (_, year, month, day, hour = 0, min = "00", s = "00") => [`${year}-${month}-${day}T${hour}`, min, s].join(":"),
    );
  if (/^\d{10}(?:\d{3})?$/.test(text)) return new Date(Number(text) * (text.length === 10 ? SECOND : 1));

  const time = TIME.exec(text);
  const day = readDay(time ? text.replace(time[0], " ") : text);
  if (!day) return undefined;
  const date = new Date(0);
  date.setUTCFullYear(day[0], day[1] - 1, day[2]);
  if (date.getUTCMonth() !== day[1] - 1 || date.getUTCDate() !== day[2]) return undefined;
  const moment = new Date(date.getTime() + (time ? sinceMidnightUtc(time) : 0));
  // Year 1 east of Greenwich would otherwise slip into year 0.
  if (day[0] === 1) return date;
  return Number.isNaN(moment.getTime()) ? undefined : moment;
}

/** The day on the author's own calendar, as 2024-03-01. Midnight in Berlin is still the day before in UTC. */
export function writtenDay(written: string | undefined): string | undefined {
  const day = written && readDay(written.replace(TIME, " "));
  return day ? day.map((part, index) => String(part).padStart(index === 0 ? 4 : 2, "0")).join("-") : undefined;
}

function readDay(text: string): Day | undefined {
  const yearFirst = /(?<!\d)(\d{4}) ?[-/.年년] ?(\d\d?) ?[-/.月월] ?(\d\d?)(?!\d)/.exec(text);
  if (yearFirst) return [Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3])];

  const yearLast = /(?<!\d)(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})/.exec(text);
  if (yearLast) {
    const [first, second, year] = [Number(yearLast[1]), Number(yearLast[3]), Number(yearLast[4])];
    if (yearLast[2] === "." || first > 12 || first === second) return [year, second, first];
    // 01/02/2024 could be either, and a wrong date is worse than none.
    return second > 12 ? [year, first, second] : undefined;
  }

  // The last name counts, since "mar." is also a Tuesday.
  const month = (text.toLowerCase().match(/\p{L}{3,}/gu) ?? [])
    .map((word) => MONTHS.findIndex((name) => name.test(word)) + 1)
    .findLast(Boolean);
  const [first, second] = text.match(/\d+/g) ?? [];
  if (!month || !first || !second) return undefined;
  const [day, year] = first.length === 4 ? [second, first] : [first, second];
  if (year.length === 2) return [Number(year) + (Number(year) < 70 ? 2000 : 1900), month, Number(day)];
  return year.length === 4 ? [Number(year), month, Number(day)] : undefined;
}

function sinceMidnightUtc(time: RegExpExecArray): number {
  const [, hour, minute, second = 0, fraction = 0, half, zone = "", sign, zoneHours, zoneMinutes = 0] = time;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hour);
  if (hours > 24 || Number(minute) > 59 || Number(second) > 60) return NaN;
  const offset = sign
    ? Number(`${sign}1`) * (Number(zoneHours) * 60 + Number(zoneMinutes))
    : (ZONE_HOURS[zone.toUpperCase()] ?? 0) * 60;
  return (hours * 60 + Number(minute) - offset) * MINUTE + Math.round(Number(`${second}.${fraction}`) * SECOND);
}
