import type { Runtime } from "../net/runtime.ts";
import { FolderStore } from "./folder-store.ts";
import { type GistAccess, GistStore } from "./gist-store.ts";
import type { Store } from "./store.ts";

export interface StoreChoice {
  readonly stateDir?: string;
  readonly gistToken?: string;
  readonly gistId?: { readonly id: string };
}

export function openStore(
  { stateDir, gistToken, gistId }: StoreChoice,
  { apiUrl, repository, repositoryName }: Omit<GistAccess, "token" | "id">,
  runtime: Runtime,
): Store {
  if (stateDir !== undefined) return new FolderStore(stateDir);
  return new GistStore({ apiUrl, token: gistToken, id: gistId?.id, repository, repositoryName }, runtime);
}
