// What the commands that work on the gist have in common.
import { originOf } from "../announce/origin.ts";
import { openStore } from "../ledger/open-store.ts";
import { State } from "../ledger/state.ts";
import type { Store } from "../ledger/store.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { DRY_RUN, GIST_OR_FOLDER } from "../settings/announce.ts";
import type { SettingsOf } from "../settings/setting.ts";

export const CARE = { ...GIST_OR_FOLDER, ...DRY_RUN } as const;
type StoreSettings = SettingsOf<typeof GIST_OR_FOLDER>;

export function storeMistakes(settings: Partial<StoreSettings>): string[] {
  const isMissing = settings.stateDir === undefined && "gistToken" in settings && settings.gistToken === undefined;
  return isMissing
    ? ['TOOTBACK_GIST_TOKEN is missing. Set it to a GitHub token with the "gist" scope, or use --state-dir.']
    : [];
}

/** In the blog's repository, what its workflow sets need not be typed again. */
export async function fromWorkflow(): Promise<Record<string, string>> {
  return (await import("../setup/workflows.ts")).workflowSettings(".");
}

/** Deaf to a stop, so that a write is never left halfway. */
export function storeOf(settings: StoreSettings, runtime: Runtime): Store {
  return openStore(settings, originOf(process.env), runtime.unstoppable());
}

export function stateOf(settings: StoreSettings, runtime: Runtime): Promise<State> {
  return State.open(storeOf(settings, runtime), runtime.unstoppable());
}
