import type { GIST_OR_FOLDER } from "../settings/announce.ts";
import type { SettingsOf } from "../settings/setting.ts";

/** A command needs a gist's token or a folder, and not both a gist and a folder. */
export function storeMistakes(settings: Partial<SettingsOf<typeof GIST_OR_FOLDER>>): string[] {
  if (settings.stateDir !== undefined)
    return settings.gistId ? ["--state-dir and --gist-id are both set. Use one."] : [];
  const isMissing = "gistToken" in settings && settings.gistToken === undefined;
  return isMissing
    ? ['TOOTBACK_GIST_TOKEN is missing. Set it to a GitHub token with the "gist" scope, or use --state-dir.']
    : [];
}
