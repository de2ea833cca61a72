import { expect, it } from "vitest";
import { readDate } from "../../src/blog/dates.ts";

it.each([
  "2024-03-05T14:30:00Z",
  "2024-03-05T15:30:00.000+01:00",
  "2024-03-05T14:30",
  "2024-03-05 09:30:00 -0500",
  "2024-03-05 15:30:00 +0100 CET",
  "2024-03-05T20:00:00+05:30",
  "20240305T143000Z",
  "2024/3/5 14:30:00",
  "Tue, 05 Mar 2024 14:30:00 GMT",
  "Tue, 5 Mar 2024 16:30:00 CEST",
  "Tue, 05 Mar 2024 06:30:00 PST",
  "Tuesday, 05-Mar-24 14:30:00 UT",
  "Tue Mar 05 2024 15:30:00 GMT+0100 (Central European Standard Time)",
  "Tue Mar  5 14:30:00 UTC 2024",
  "March 5th, 2024 at 2:30 PM",
  "Di, 05 Mär 2024 15:30:00 +0100",
  "mar., 05 mars 2024 14:30:00 +0000",
  "05.03.2024 14:30",
  "2024年3月5日 14:30",
  "1709649000",
])("reads %s", (text) => {
  expect(readDate(text)?.toISOString()).toBe("2024-03-05T14:30:00.000Z");
});

it.each(["Mon, 01 Jan 0001 00:00:00 +0000", "0001-01-01T00:00:00+09:00"])("keeps the year 1 of %s", (text) => {
  expect(readDate(text)?.getUTCFullYear()).toBe(1);
});

it.each(["", "soon", "post 1", "2024-02-30", "2024-03-05T25:00:00Z", "01/02/2024", "Invalid Date"])(
  "makes no date of %j",
  (text) => expect(readDate(text)).toBeUndefined(),
);
