// masto builds each request and `Http` sends it. Left to send, masto loses the status of an HTML error page
// and the rate limit's headers, and follows a redirect from a POST to a GET. It takes no `fetch` of its own,
// so the global one is wrapped, and only the calls made inside `sendThrough` are diverted.
import { AsyncLocalStorage } from "node:async_hooks";
import type { Http, HttpResponse } from "../../net/http.ts";

const diversion = new AsyncLocalStorage<(request: Request) => Promise<Response>>();
const ordinaryFetch = globalThis.fetch;
globalThis.fetch = (input, init) => diversion.getStore()?.(new Request(input, init)) ?? ordinaryFetch(input, init);

/** Runs one call of masto, and resolves with the server's own answer, whatever its status. */
export async function sendThrough(http: Http, call: () => PromiseLike<unknown>): Promise<HttpResponse> {
  let answer: HttpResponse | undefined;
  const send = async (request: Request): Promise<Response> => {
    const { url, method } = request;
    const body = request.body ? new Uint8Array(await request.arrayBuffer()) : undefined;
    answer = await http.request({ url, method, headers: Object.fromEntries(request.headers), body });
    return Response.json([]);
  };
  await diversion.run(send, async () => await call());
  if (!answer) throw new Error("masto made no request");
  return answer;
}
