import { UserError } from "../../runtime/errors.ts";
import { cutOff, overLimit } from "./entry.ts";

const MAX_EXPANSION = 1_000_000;

/** Replaces the entities that a feed declares for itself. None is fetched, none may hold another, and the sum is bounded. */
export function withoutDoctype(xml: string, name: string): string {
  const start = xml.slice(0, 4096).search(/<!DOCTYPE\s+(?!html\b)/i);
  if (start < 0 || /<[a-z]/i.test(xml.slice(0, start))) return xml;
  const length = /^[^[>]*(?:\[[^]*?\]\s*)?>/.exec(xml.slice(start, start + MAX_EXPANSION))?.[0].length;
  if (length === undefined)
    throw xml.length > MAX_EXPANSION ? overLimit(name, "has a <!DOCTYPE> of over 1 MB") : cutOff(name);
  const end = start + length;

  const refuse = (why: string): UserError =>
    new UserError(
      `${name} declares XML entities ${why}.`,
      "remove the <!DOCTYPE> from the feed, and write the text out.",
    );
  const entities = new Map<string, string>();
  const declarations = xml.slice(start, end).matchAll(/<!ENTITY\s+([\w.-]+)\s+(?:"([^"]*)"|'([^']*)')?/g);
  for (const [, entity = "", double, single] of declarations) {
    const value = double ?? single;
    if (value === undefined) throw refuse("that lie in other files, which are never fetched");
    if (/&(?!#|(?:amp|lt|gt|quot|apos);)/.test(value)) throw refuse("inside entities, past the limit of one level");
    if (!/^(?:amp|lt|gt|quot|apos)$/.test(entity)) entities.set(entity, value);
  }

  // Its lines stay, so that messages give the right line.
  const rest = xml.slice(0, end).replace(/[^\n]+/g, "") + xml.slice(end);
  if (entities.size === 0) return rest;
  let [result, copied, expanded] = ["", 0, 0];
  for (const { 0: reference, 1: entity = "", index } of rest.matchAll(/&(?!(?:amp|lt|gt|quot);)([\w.-]{1,99});/g)) {
    const value = entities.get(entity);
    if (value === undefined) continue;
    expanded += reference.length + value.length;
    if (expanded > MAX_EXPANSION) throw refuse("that expand to more than 1 MB, the limit");
    result += rest.slice(copied, index) + value;
    copied = index + reference.length;
  }
  return result + rest.slice(copied);
}
