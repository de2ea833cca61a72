import { readPageMeta } from "./page-meta.ts";
import { fetchPage } from "./pages.ts";
import type { PostImage } from "./post.ts";
import type { Draft } from "../formats/draft.ts";
import { isLoopback, webUrl } from "../formats/hosts.ts";
import type { Http } from "../net/http.ts";

/** The image that the post's front matter or feed entry names, else its page's `og:image`. */
export async function imageOf(draft: Draft, http: Http): Promise<PostImage | undefined> {
  if (draft.noImage) return undefined;
  const image = draft.image ?? readPageMeta(await fetchPage(draft.url, http)).image;
  if (!image) return undefined;
  const url = webUrl(image.url, draft.url);
  if (!url || (isLoopback(url) && url.host !== new URL(draft.url).host)) {
    throw new Error(`${image.url} is not an address that readers can open.`);
  }
  return { ...image, url: url.href };
}
