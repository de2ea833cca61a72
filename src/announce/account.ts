import type { Session } from "../networks/mastodon/session.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { accountRecord } from "../ledger/records.ts";
import type { Http } from "../net/http.ts";
import { digest } from "../runtime/digest.ts";
import { TransientError, UserError } from "../runtime/errors.ts";
import { once } from "../runtime/once.ts";

export interface Identity {
  /** The account's key in the ledger. */
  readonly account: string;
  readonly mastodon: () => Promise<Session>;
}

interface Login {
  readonly mastodonUrl: string;
  readonly mastodonToken: string;
}

export function knownAccount({ mastodonUrl, mastodonToken }: Login, { accounts }: Ledger): string | undefined {
  const fingerprint = digest(mastodonUrl, mastodonToken);
  return Object.keys(accounts).find((id) => accounts[id]?.tokens.includes(fingerprint));
}

/** Finds the token's account in the ledger. Only a token that is new to it costs a call to the server. */
export async function identify({ mastodonUrl, mastodonToken }: Login, ledger: Ledger, http: Http): Promise<Identity> {
  const known = knownAccount({ mastodonUrl, mastodonToken }, ledger);
  const mastodon = once(async () => {
    const { Session } = await import("../networks/mastodon/session.ts");
    return Session.open(mastodonUrl, mastodonToken, http);
  });
  if (known !== undefined) return { account: known, mastodon };

  const { channelId: account } = await mastodon().catch((error: unknown) => {
    // Settings that have never worked are more likely wrong than unlucky.
    throw error instanceof TransientError
      ? new UserError(error.message, "check mastodon-url. If the server is only down, run again later.")
      : error;
  });
  accountRecord(ledger, account).tokens.push(digest(mastodonUrl, mastodonToken));
  return { account, mastodon };
}
