import { Octokit } from "octokit";
import type { Http, HttpResponse } from "../net/http.ts";

type Endpoint = Octokit["request"]["endpoint"];
interface Built {
  readonly url: string;
  readonly method: string;
  readonly headers: Readonly<Record<string, string | number | undefined>>;
  readonly body?: unknown;
}

/**
 * Octokit builds each request and `Http` sends it. Left to send, Octokit repeats writes,
 * sleeps for an hour on a rate limit, and reads an answer that was cut off as an empty one.
 */
export class GitHubClient {
  readonly #endpoint: Endpoint;
  readonly #token: string | undefined;
  readonly #http: Http;

  constructor(apiUrl: string, token: string | undefined, http: Http) {
    this.#endpoint = new Octokit({ baseUrl: apiUrl.replace(/\/$/, "") }).request.endpoint;
    this.#token = token;
    this.#http = http;
  }

  send(build: (endpoint: Endpoint) => Built): Promise<HttpResponse> {
    const { url, method, body } = build(this.#endpoint);
    const headers = {
      accept: "application/vnd.github+json",
      "x-github-api-version": "2022-11-28",
      ...(this.#token !== undefined && { authorization: `Bearer ${this.#token}` }),
      ...(body !== undefined && { "content-type": "application/json" }),
    };
    return this.#http.request({ url, method, headers, body: body === undefined ? undefined : JSON.stringify(body) });
  }
}
