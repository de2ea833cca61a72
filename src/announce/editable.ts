import type { Delivery } from "../ledger/ledger.ts";
import { DAY } from "../runtime/time.ts";

const WEEK = 7 * DAY;

type Editable = Delivery & Required<Pick<Delivery, "wrote" | "statusId">>;

/** A toot that we wrote, within the week in which `sync-edits` follows its post. */
export function editableToot(own: Delivery | undefined, now: number): own is Editable {
  return own?.wrote !== undefined && own.statusId !== undefined && now - Date.parse(own.postedAt ?? own.at) <= WEEK;
}
