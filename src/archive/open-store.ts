import { isSafeForSecrets, webUrl } from "../formats/hosts.ts";
import type { Http } from "../net/http.ts";
import { UserError } from "../runtime/errors.ts";
import type { ArchivePlace } from "../settings/archive.ts";
import { FolderArchiveStore } from "./folder-store.ts";
import { GistArchiveStore } from "./gist-store.ts";
import type { ArchiveStore } from "./store.ts";

type StoreChoice = ArchivePlace & { readonly gistToken?: string };

/** `undefined` if the archive is off. It makes no request. */
export function openArchiveStore(
  { archiveDir, archiveGist, gistToken }: StoreChoice,
  apiUrl: string,
  http: Http,
): ArchiveStore | undefined {
  if (archiveDir !== undefined) return new FolderArchiveStore(archiveDir);
  if (!archiveGist) return undefined;
  const url = webUrl(apiUrl);
  if (url && isSafeForSecrets(url)) return new GistArchiveStore(archiveGist.id, apiUrl, gistToken, http);
  throw new UserError(`GITHUB_API_URL is "${apiUrl}".`, "set it to an address that starts with https://.");
}
