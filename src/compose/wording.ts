import type { Visibility } from "../formats/draft.ts";

/** The settings that say which posts are announced, and how an announcement reads. */
export interface Wording {
  readonly template: string | undefined;
  /** Only so that a draft keeps the text that this template asks for. */
  readonly blueskyTemplate?: string;
  readonly contentWarning: string | undefined;
  readonly visibility: Visibility;
  readonly language: string | undefined;
  readonly maxHashtags: number;
  readonly maxImages: number;
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly postsDir: string | undefined;
}
