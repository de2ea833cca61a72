import type { Visibility } from "../formats/draft.ts";

/** The settings that say which posts are announced, and how an announcement reads. */
export interface Wording {
  readonly template: string | undefined;
  readonly contentWarning: string | undefined;
  readonly visibility: Visibility;
  readonly language: string | undefined;
  readonly maxHashtags: number;
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly postsDir: string | undefined;
}
