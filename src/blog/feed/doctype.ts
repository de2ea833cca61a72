import { UserError } from "../../runtime/errors.ts";
import { cutOff } from "./entry.ts";

const MAX_EXPANSION = 1_000_000;

/** Replaces the entities that a feed declares for itself. None is fetched, none may hold another, and the sum is bounded. */
export function withoutDoctype(xml: string, name: string): string {
  const start = xml.slice(0, 4096).search(/<!DOCTYPE\s+(?!html\b)/i);
  if (start < 0 || /<[a-z]/i.test(xml.slice(0, start))) return xml;
  const [close, subset] = [xml.indexOf(">", start), xml.indexOf("[", start)];
  const length = subset >= 0 && subset < close ? /\]\s*>/.exec(xml) : />/.exec(xml.slice(start, close + 1));
  if (!length) throw cutOff(name);
  const end = length[0] === ">" ? close + 1 : length.index + length[0].length;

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
  let expanded = 0;
  return rest.replace(/&([\w.-]+);/g, (reference, entity: string) => {
    expanded += entities.get(entity)?.length ?? 0;
    if (expanded > MAX_EXPANSION) throw refuse("that expand to more than 1 MB, the limit");
    return entities.get(entity) ?? reference;
  });
}
