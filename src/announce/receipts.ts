import type { Announcement, Channel, Receipt } from "../networks/network.ts";
import type { PostRecord } from "../ledger/ledger.ts";
import { setDelivery } from "../ledger/records.ts";
import { recordToot, Rows } from "../ledger/rows.ts";
import type { Run } from "./run.ts";

export function announcementsOf({ account }: Run, records: readonly PostRecord[]): Announcement[] {
  return records.flatMap((record) =>
    record.draft ? [{ record, draft: record.draft, tootUrl: record.channels[account]?.statusUrl }] : [],
  );
}

/** Records, in memory, a message that this run sent or found. */
export function recordReceipt(
  run: Run,
  channel: Channel,
  { record, draft }: Announcement,
  receipt: Receipt,
  how: "sent" | "found",
): void {
  const { statusId, statusUrl = "" } = receipt;
  const reason =
    how === "found" ? "its toot was there already" : (receipt.reason ?? record.channels[channel.id]?.reason ?? "");
  if (channel.id === run.account && statusId !== undefined) {
    const rows = new Rows(run.state);
    recordToot(rows, record, channel.id, { ...receipt, statusId }, run);
    rows.commit();
    if (how === "sent") run.report.posted.push({ url: draft.url, title: draft.title, statusId, statusUrl });
  } else {
    setDelivery(record, channel.id, { ...receipt, state: "announced" }, run);
  }
  run.report.tell(record, how === "sent" ? "sent" : "mapped", reason, {
    channel: channel.name,
    link: receipt.statusUrl,
  });
}

/** Looks for the messages that are there already and records them. Resolves with the posts that have none. */
export async function withoutExisting(
  run: Run,
  channel: Channel,
  announcements: readonly Announcement[],
  how: "sent" | "found" = "found",
): Promise<Announcement[]> {
  const found = announcements.length > 0 ? await channel.find?.(announcements) : undefined;
  return announcements.filter((announcement) => {
    const receipt = found?.get(announcement.record);
    if (receipt) recordReceipt(run, channel, announcement, receipt, how);
    return !receipt;
  });
}
