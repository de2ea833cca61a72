import { NetworkError } from "../net/errors.ts";
import { Http, type HttpRequest, type HttpResponse } from "../net/http.ts";
import type { Runtime } from "../net/runtime.ts";
import type { Clock } from "../runtime/clock.ts";

/** Counts requests, and refuses those past a limit or a deadline. It repeats none: the next run is the retry. */
export class BudgetedHttp extends Http {
  used = 0;
  /** Whether a request has been refused, so that a failure may be no fault of the server. */
  hasRefused = false;
  readonly #limit: number;
  readonly #deadline: number;
  readonly #clock: Clock;

  constructor({ clock, stop }: Runtime, limit = Infinity, deadline = Infinity) {
    super(clock, stop);
    this.#limit = limit;
    this.#deadline = deadline;
    this.#clock = clock;
  }

  get left(): number {
    return this.#clock.now() < this.#deadline ? this.#limit - this.used : 0;
  }

  override async request(request: HttpRequest): Promise<HttpResponse> {
    this.hasRefused ||= this.left <= 0;
    if (this.hasRefused) throw new NetworkError("The run has made all the requests that it may.", false);
    this.used += 1;
    return super.request({ ...request, tries: 1 });
  }
}
