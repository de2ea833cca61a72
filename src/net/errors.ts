import { TransientError, UserError } from "../runtime/errors.ts";
import { isoTime } from "../runtime/time.ts";

/** No whole answer arrived. */
export class NetworkError extends TransientError {
  override readonly name = "NetworkError";
  /** False when no connection was made, so the request cannot have taken effect. */
  readonly mayHaveArrived: boolean;

  constructor(message: string, mayHaveArrived: boolean) {
    super(message);
    this.mayHaveArrived = mayHaveArrived;
  }
}

/** The service did nothing, and wants no request before `until`. */
export class RateLimited extends TransientError {
  override readonly name = "RateLimited";
  readonly until: number;

  constructor(host: string, until: number) {
    super(`${host} allows no more requests until ${isoTime(until)}.`);
    this.until = until;
  }
}

export interface SizeLimit {
  /** What is limited, such as "a feed". */
  readonly what: string;
  readonly bytes: number;
  readonly fix: string;
}

export const MB = 1024 * 1024;

export class TooLarge extends UserError {
  override readonly name = "TooLarge";

  constructor(source: string, limit: SizeLimit) {
    const megabytes = Number((limit.bytes / MB).toFixed(1));
    super(`${source} is larger than ${megabytes} MB, the limit for ${limit.what}.`, limit.fix);
  }
}
