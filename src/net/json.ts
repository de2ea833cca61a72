import * as v from "valibot";
import type { HttpResponse } from "./http.ts";

/** The body, if it is JSON of this shape. */
export function jsonOf<Schema extends v.GenericSchema>(
  response: HttpResponse,
  schema: Schema,
): v.InferOutput<Schema> | undefined {
  const result = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), response.body.toString());
  return result.success ? result.output : undefined;
}

const ErrorBody = v.object({ error: v.optional(v.string()), message: v.optional(v.string()) });

/** The status and the service's own words, such as `422 "Validation failed"`. */
export function describeAnswer(response: HttpResponse): string {
  return describeStatus(response.status, jsonOf(response, v.unknown()));
}

export function describeStatus(status: number, body: unknown): string {
  const words = v.is(ErrorBody, body) ? (body.error ?? body.message) : undefined;
  return words ? `${status} "${words.slice(0, 200)}"` : `${status}`;
}
