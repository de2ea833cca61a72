// What the planner can decide for one post and one account.
import { HOLD_REASONS, type HoldKind } from "../ledger/holds.ts";
import type { Delivery } from "../ledger/ledger.ts";

type Mark = "silenced" | "fromFirstRun" | "filter" | "requested" | "round" | "held" | "twin" | "doubt" | "givenUp";

export interface Verdict {
  /** "announced" and "claimed": it stays so, and only its marks change. A held post is "old" with the mark `held`. */
  readonly state: Delivery["state"];
  readonly reason: string;
  /** What the owner is told of. "new hold": the account does not inherit the hold from another. */
  readonly kind?: "first sight" | "archive" | "new hold";
  readonly marks?: Pick<Delivery, Mark>;
  /** Another account, in whose queue the post was. */
  readonly takenFrom?: string;
}

export function hold(held: HoldKind, twin?: string): Verdict {
  return { state: "old", reason: HOLD_REASONS[held], kind: "new hold", marks: { held, twin } };
}
