import type { Author, Reply } from "../../../formats/thread.ts";

/** Opens the blog's automatic answer to a search, after the mention of the asker. */
export const ANSWER_MARK = "🔎";

/** The ids of the blog's automatic answers and of the questions that they reply to. Neither is a comment. */
export function questionsAndAnswers(owner: Author, replies: readonly Reply[]): Set<string> {
  const answers = replies.filter(({ author, html }) => author.id === owner.id && opensWithMark(html));
  return new Set(answers.flatMap(({ id, parentId }) => [id, parentId]));
}

function opensWithMark(html: string): boolean {
  const text = html.replace(/<(?:br|\/p)\b[^<>]*>/gi, " ").replace(/<[^<>]*>/g, "");
  return text.replace(/^(?:\s|&nbsp;|@[\w.:-]+)*/, "").startsWith(ANSWER_MARK);
}
