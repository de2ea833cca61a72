// Tells a question to the blog from an ordinary comment. Pure.
import { readContent, type Status } from "../status.ts";
import { type Question, questionInText } from "./question-text.ts";

export type { Question };

export function questionIn({
  content,
  in_reply_to_id: parent,
}: Pick<Status, "content" | "in_reply_to_id">): Question | undefined {
  const { text, links } = readContent(content);
  return questionInText(text, links, !!parent);
}
