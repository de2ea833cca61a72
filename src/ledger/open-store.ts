import type { Runtime } from "../runtime/runtime.ts";
import { FolderStore } from "./folder-store.ts";
import { GistStore, type Repository } from "./gist-store.ts";
import type { Store } from "./store.ts";

export interface StoreChoice {
  readonly stateDir?: string;
  readonly gistToken?: string;
  readonly gistId?: { readonly id: string };
}

export function openStore(
  { stateDir, gistToken, gistId }: StoreChoice,
  { apiUrl, repository }: { readonly apiUrl: string; readonly repository?: Repository },
  runtime: Runtime,
): Store {
  if (stateDir !== undefined) return new FolderStore(stateDir);
  return new GistStore({ apiUrl, token: gistToken, id: gistId?.id, repository }, runtime);
}
