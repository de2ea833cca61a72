// Answers share the account's allowance of 300 toots in three hours with the blog's own.
const MOST_ANSWERS = 20;
const MOST_FOR_ONE_ASKER = 5;

/** The answers that one run may still give. A question beyond it waits for the next. */
export class AnswerAllowance {
  readonly #askers: string[] = [];

  get isSpent(): boolean {
    return this.#askers.length >= MOST_ANSWERS;
  }

  allows(asker: string): boolean {
    return !this.isSpent && this.#askers.filter((earlier) => earlier === asker).length < MOST_FOR_ONE_ASKER;
  }

  take(asker: string): void {
    this.#askers.push(asker);
  }
}
