import type { Author, Reply } from "../../../formats/thread.ts";
import { questionInText } from "./question-text.ts";

/** Opens the blog's automatic answer to a search, after the mention of the asker. */
export const ANSWER_MARK = "🔎";

/** The ids of the blog's automatic answers and of the questions that they reply to. Neither is a comment. */
export function questionsAndAnswers(owner: Author, replies: readonly Reply[]): Set<string> {
  const byId = new Map(replies.map((reply) => [reply.id, reply]));
  const answers = replies.filter(({ author, html, parentId }) => {
    const answer = author.id === owner.id ? plainText(html).replace(/^(?:\s|@[\w.:-]+)*/, "") : "";
    if (!answer.startsWith(ANSWER_MARK)) return false;
    // The owner may type the same mark by hand, under an ordinary comment.
    const question = questionInText(plainText(byId.get(parentId)?.html ?? ""), [], true);
    // "Like this post, but…" has the form of a question, so there the answer's own words decide.
    return question?.kind === "like" ? /^\S+\s+(?:Posts like|Sorry, )/.test(answer) : question !== undefined;
  });
  return new Set(answers.flatMap(({ id, parentId }) => [id, parentId]));
}

function plainText(html: string): string {
  return html.replace(/<(?:br|\/p)\b[^<>]*>|&nbsp;/gi, " ").replace(/<[^<>]*>/g, "");
}
