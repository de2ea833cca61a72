import { createRestAPIClient, type mastodon } from "masto";
import type * as v from "valibot";
import { type Http, type HttpResponse, isServerTrouble } from "../../net/http.ts";
import { describeAnswer, jsonOf } from "../../net/json.ts";
import { UserError } from "../../runtime/errors.ts";
import { Rejected, OutcomeUnknown } from "../network.ts";
import { sendThrough } from "./transport.ts";

export type Call = (client: mastodon.rest.Client) => PromiseLike<unknown>;

/** What a request is for, in words that finish "when asked to …", and the scope that it needs. */
export interface Purpose {
  readonly action: string;
  readonly scope: string;
}

/** One server's REST API. The token goes to that server alone. */
export class MastodonApi {
  readonly server: string;
  readonly host: string;
  readonly #client: mastodon.rest.Client;
  readonly #http: Http;

  constructor(server: string, token: string | undefined, http: Http) {
    this.server = server;
    this.host = new URL(server).host;
    this.#client = createRestAPIClient({ url: server, accessToken: token });
    this.#http = http;
  }

  /** The answer as it came, with its fields in the server's spelling. */
  send(call: Call): Promise<HttpResponse> {
    return sendThrough(this.#http, () => call(this.#client));
  }

  /** The answer's content, or an error that says what its status means. */
  read<Schema extends v.GenericSchema>(
    response: HttpResponse,
    schema: Schema,
    purpose: Purpose,
  ): v.InferOutput<Schema> {
    const { status } = response;
    const content = status < 300 ? jsonOf(response, schema) : undefined;
    if (content !== undefined) return content;
    const said = `${this.host} answered ${describeAnswer(response)} when asked to ${purpose.action}`;
    const tokenPage = `${this.server}/settings/applications`;
    if (status < 300) throw new OutcomeUnknown(`${said}, but the answer cannot be read.`);
    if (isServerTrouble(status)) throw new OutcomeUnknown(`${said}.`);
    if (status === 401) {
      throw new UserError(
        `${said}: the token is wrong or revoked, or is another server's.`,
        `copy "Your access token" from ${tokenPage} into the secret for mastodon-token.`,
      );
    }
    if (status === 403) {
      throw new UserError(
        `${said}.`,
        `give the token the scope ${purpose.scope} at ${tokenPage}, and store the new token that this makes. If it has that scope, check that the account can log in.`,
      );
    }
    if (status === 400 || status === 413 || status === 422)
      throw new Rejected(`${said}.`, "correct what the server names.");
    throw new UserError(`${said}.`, "set mastodon-url to the address at which you log in.");
  }

  async ask<Schema extends v.GenericSchema>(
    call: Call,
    schema: Schema,
    purpose: Purpose,
  ): Promise<v.InferOutput<Schema>> {
    return this.read(await this.send(call), schema, purpose);
  }

  /** As `ask`, but undefined for a 404. */
  async askIfThere<Schema extends v.GenericSchema>(
    call: Call,
    schema: Schema,
    purpose: Purpose,
  ): Promise<v.InferOutput<Schema> | undefined> {
    const response = await this.send(call);
    return response.status === 404 ? undefined : this.read(response, schema, purpose);
  }
}
